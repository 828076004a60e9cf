description: A hunt for values above the records. It has no target, so every run uses its whole time.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances:
  - ${RELABELLED}/dimacs/C2000.9.clq
  - ${RELABELLED}/dimacs/C4000.5.clq
  - ${RELABELLED}/dimacs/keller6.clq
  - {path: "${RELABELLED}/dimacs/hamming10-4.clq", k: [4, 5]}
  - ${RELABELLED}/bhoslib/frb59-26-?.clq
  - ${RELABELLED}/bhoslib/frb100-40.clq
algorithms: [adaptive]
seeds: {first: 2001, count: 100}
stop: {time: 30}
