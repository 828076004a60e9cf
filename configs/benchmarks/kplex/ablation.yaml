description: What each part of adaptive is worth, on the hard cases that its design saw.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/C250.9.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/C500.9.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/DSJC500.5.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/brock400_1.clq", k: [3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/brock400_3.clq", k: [3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/brock400_4.clq", k: [2, 3, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_4.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/gen400_p0.9_55.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/gen400_p0.9_65.clq", k: [2, 3]}
  - {path: "${RELABELLED}/dimacs/hamming8-2.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/hamming10-4.clq", k: [4, 5]}
  - {path: "${RELABELLED}/dimacs/keller5.clq", k: [3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: [3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/p_hat500-1.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/p_hat500-3.clq", k: 5}
  - {path: "${RELABELLED}/dimacs/san400_0.5_1.clq", k: [2, 3, 4, 5]}
  - {path: "${RELABELLED}/dimacs/san400_0.7_1.clq", k: [2, 3, 4]}
  - {path: "${RELABELLED}/dimacs/san400_0.7_2.clq", k: [2, 3, 5]}
  - {path: "${RELABELLED}/dimacs/san400_0.7_3.clq", k: [2, 3, 4]}
  - {path: "${RELABELLED}/dimacs/san400_0.9_1.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/san1000.clq", k: [2, 5]}
algorithms:
  adaptive: adaptive
  no-learning: {preset: adaptive, selector: uniform}
  paper-reward: {preset: adaptive, reward: distance-quality}
  no-short-push:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.55
        - drop 4000 0.4
        - drop 1500 0.4 + squeeze 3000 0.5
        - kick 2000 0.4
        - restart + jump 300 0.5 + kick 1500 0.4
        - 4 x restart + rare 300 0.5
  no-long-push:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - drop 4000 0.4
        - drop 1500 0.4 + squeeze 3000 0.5
        - kick 2000 0.4
        - restart + jump 300 0.5 + kick 1500 0.4
        - 4 x restart + rare 300 0.5
  no-drop:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - push 4000 0.55
        - drop 1500 0.4 + squeeze 3000 0.5
        - kick 2000 0.4
        - restart + jump 300 0.5 + kick 1500 0.4
        - 4 x restart + rare 300 0.5
  no-squeeze:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - push 4000 0.55
        - drop 4000 0.4
        - kick 2000 0.4
        - restart + jump 300 0.5 + kick 1500 0.4
        - 4 x restart + rare 300 0.5
  no-kick:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - push 4000 0.55
        - drop 4000 0.4
        - drop 1500 0.4 + squeeze 3000 0.5
        - restart + jump 300 0.5 + kick 1500 0.4
        - 4 x restart + rare 300 0.5
  no-jump:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - push 4000 0.55
        - drop 4000 0.4
        - drop 1500 0.4 + squeeze 3000 0.5
        - kick 2000 0.4
        - 4 x restart + rare 300 0.5
  no-rare:
    preset: adaptive
    perturbation:
      styles:
        - push 4000 0.1
        - push 4000 0.55
        - drop 4000 0.4
        - drop 1500 0.4 + squeeze 3000 0.5
        - kick 2000 0.4
        - restart + jump 300 0.5 + kick 1500 0.4
seeds: {first: 3001, count: 4}
stop: {time: 0.5, target: best-known}
best_known: {column: paper_best}
