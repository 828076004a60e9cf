description: As learning.yaml, on every BHOSLIB graph but the one that the design searched.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances:
  - ${RELABELLED}/bhoslib/frb[!4]*.clq
  - ${RELABELLED}/bhoslib/frb40-19-2.clq
  - ${RELABELLED}/bhoslib/frb45*.clq
algorithms:
  adaptive: adaptive
  uniform: {preset: adaptive, selector: uniform}
  short-push: {preset: adaptive, perturbation: {styles: push 4000 0.1}}
  long-push: {preset: adaptive, perturbation: {styles: push 4000 0.55}}
  drop: {preset: adaptive, perturbation: {styles: drop 4000 0.5}}
  jump: {preset: adaptive, perturbation: {styles: 6 x restart + jump 300 0.5}}
  rare: {preset: adaptive, perturbation: {styles: 6 x restart + rare 300 0.5}}
seeds: {first: 1001, count: 5}
stop: {time: 0.5, target: best-known}
