description: Twenty of the slowest of the paper's cases, with three selectors.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/C500.9.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/C2000.5.clq", k: [2, 3, 4]}
  - {path: "${RELABELLED}/dimacs/C4000.5.clq", k: [2, 3, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_1.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/brock800_4.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/p_hat500-3.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/p_hat1500-3.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/san400_0.7_2.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/san400_0.7_3.clq", k: [2, 3]}
algorithms:
  adaptive: adaptive
  softmax: {preset: adaptive, selector: softmax}
  ucb: {preset: adaptive, selector: ucb}
seeds: {first: 4201, count: 10}
stop: {time: 10, target: best-known}
best_known: {column: paper_best}
