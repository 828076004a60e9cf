# yaml-language-server: $schema=experiment.schema.json
description: Three selectors that learn against a uniform choice, in seconds and with no download.
plugins: [../docs/examples/tour.py]
problem: tour
instances: [cities-40, cities-50, cities-60]
algorithms:
  softmax: {selector: softmax}
  ucb: {selector: ucb}
  epsilon-greedy: {selector: epsilon-greedy}
  uniform: {selector: uniform}
seeds: 5
stop: {moves: 3000}
