description: As slowest.yaml, for five cliques.
problem: {name: kplex, k: 1}
instances:
  - ${RELABELLED}/dimacs/brock800_[13].clq
  - ${RELABELLED}/dimacs/MANN_a45.clq
  - ${RELABELLED}/dimacs/C2000.9.clq
  - ${RELABELLED}/bhoslib/frb50-23-1.clq
algorithms:
  adaptive: adaptive
  softmax: {preset: adaptive, selector: softmax}
  ucb: {preset: adaptive, selector: ucb}
seeds: {first: 4201, count: 10}
stop: {time: 10, target: best-known}
best_known: {file: clique-targets.csv}
