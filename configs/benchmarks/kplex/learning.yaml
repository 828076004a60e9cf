description: >
  Learning against a uniform choice and against each style alone, on DIMACS cases that take Nukplex
  0.1 s or more.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/C2000.5.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/C4000.5.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/DSJC1000.5.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/MANN_a81.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/brock400_2.clq", k: [3, 4]}
  - {path: "${RELABELLED}/dimacs/brock800_1.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_2.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_3.clq", k: [3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/c-fat200-2.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/c-fat500-1.clq", k: [3, 4]}
  - {path: "${RELABELLED}/dimacs/c-fat500-5.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/gen400_p0.9_75.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/p_hat1000-1.clq", k: [4, 5]}
  - {path: "${RELABELLED}/dimacs/p_hat1500-1.clq", k: [3, 4]}
  - {path: "${RELABELLED}/dimacs/p_hat1500-2.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/p_hat1500-3.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/san200_0.7_1.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/san200_0.7_2.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/san200_0.9_3.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/sanr200_0.9.clq", k: [3, 5]}
  - {path: "${RELABELLED}/dimacs/sanr400_0.7.clq", k: [2, 3, 4, 5]}
algorithms:
  adaptive: adaptive
  uniform: {preset: adaptive, selector: uniform}
  short-push: {preset: adaptive, perturbation: {styles: push 4000 0.1}}
  long-push: {preset: adaptive, perturbation: {styles: push 4000 0.6}}
  drop: {preset: adaptive, perturbation: {styles: drop 4000 0.6}}
  squeeze: {preset: adaptive, perturbation: {styles: drop 500 0.6 + squeeze 3000 0.5}}
  long-kick: {preset: adaptive, perturbation: {styles: kick 2000 0.6}}
  short-kick: {preset: adaptive, perturbation: {styles: kick 2000 0.05}}
  rare: {preset: adaptive, perturbation: {styles: 6 x restart + rare 200 0.3}}
seeds: {first: 3001, count: 2}
stop: {time: 0.5, target: best-known}
best_known: {column: paper_best}
