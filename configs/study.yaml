# yaml-language-server: $schema=experiment.schema.json
description: Selectors on four problems, in under a minute and with no download.
plugins: [../docs/examples/flowshop.py, ../docs/examples/colouring.py]
problems:
  k-plex:
    problem: {name: kplex, k: [3, 4], prove: never}
    instances: [keller5, hamming10-4]
  max-cut:
    problem: maxcut
    instances: study/torus-*.txt     # grids whose edges weigh 1 or -1 at random
  flowshop:
    instances: study/shop-*.txt      # times drawn at random from 1 to 99
  colouring:
    problem: {name: colouring, colours: 12}
    instances: [keller4, hamming8-4]
    stop: {moves: 200000}            # its delta makes moves cheap
algorithms:
  softmax: {preset: auto, selector: softmax}
  ucb: {preset: auto, selector: ucb}
  epsilon-greedy: {preset: auto, selector: epsilon-greedy}
  uniform: {preset: auto, selector: uniform}
seeds: 5
stop: {moves: 30000}
