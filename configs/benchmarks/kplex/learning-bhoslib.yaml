description: As learning.yaml, on every BHOSLIB graph but frb40-19-1.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances:
  - ${RELABELLED}/bhoslib/frb[!4]*.clq
  - ${RELABELLED}/bhoslib/frb40-19-2.clq
  - ${RELABELLED}/bhoslib/frb45*.clq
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
