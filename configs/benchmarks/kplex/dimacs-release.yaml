description: The paper's 320 cases in 5 s each, side by side with another release.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${RELABELLED}/dimacs/*.clq
algorithms:
  adaptive: adaptive
  release: release.yaml
seeds: [4201]
stop: {time: 5, target: best-known}
best_known: {column: paper_best}
