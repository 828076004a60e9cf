description: The 13 cases whose record is above the paper's value, for up to 10 minutes each.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/brock400_3.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/C4000.5.clq", k: [2, 3, 4]}
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/hamming10-4.clq", k: [4, 5]}
  - {path: "${RELABELLED}/dimacs/hamming8-2.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: [4, 5]}
  - {path: "${RELABELLED}/dimacs/C2000.5.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/hamming10-2.clq", k: 5}
algorithms: [adaptive]
seeds: {first: 1001, count: 10}
stop: {time: 60, target: best-known}
