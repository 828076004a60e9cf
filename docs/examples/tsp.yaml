plugins: [tsp.py]
problem: tsp
instances: [cities.tsp]
algorithms:
  auto: {preset: auto, selector: [softmax, ucb, uniform]}
  ils: ils
seeds: 5
stop: {iterations: 200}
