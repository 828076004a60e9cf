plugins: [shake.py]
problem: {name: kplex, k: 2}
instances: [keller5]
algorithms:
  rle: {preset: bls-rle, perturbation: [bls, shake]}
seeds: 5
stop: {time: 0.2, target: best-known}
