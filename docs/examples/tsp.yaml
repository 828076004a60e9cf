plugins: [tsp.py]
problem: tsp
instances: [cities.tsp]
algorithms:
  ils: {preset: ils, acceptance: [better, annealing, late]}
  bls: bls-rle
seeds: 5
stop: {iterations: 100}
