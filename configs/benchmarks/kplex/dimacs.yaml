description: The paper's 320 cases in 5 s each, against Nukplex.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${RELABELLED}/dimacs/*.clq
algorithms:
  adaptive: adaptive
  nukplex: nukplex.yaml
seeds: {first: 3001, count: 3}
stop: {time: 5, target: best-known}
best_known: {column: paper_best}
