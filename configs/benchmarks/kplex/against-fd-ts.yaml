description: The paper's method against its control and its rival, on a sample of hard cases.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/brock400_4.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/brock800_2.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/C500.9.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/C2000.5.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/DSJC1000.5.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/gen400_p0.9_65.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/MANN_a45.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/p_hat1500-3.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/san400_0.7_3.clq", k: 3}
algorithms:
  bls-rle: bls-rle
  bls-rnd: bls-rnd
  fd-ts: fd-ts.yaml
seeds: {first: 4001, count: 3}
stop: {time: 10, target: best-known}
best_known: {column: paper_best}
