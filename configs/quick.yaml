# yaml-language-server: $schema=experiment.schema.json
description: Four selectors on generated graphs, in under a minute and with no download.
problem: {name: kplex, k: [3, 4]}
instances: [keller4, keller5, hamming8-4, hamming10-4, johnson32-2-4]
algorithms:
  softmax: bls-rle
  ucb: {preset: bls-rle, selector: ucb}
  greedy: {preset: bls-rle, selector: {name: epsilon-greedy, epsilon: 0.1}}
  random: bls-rnd
seeds: 5
stop: {time: 0.25, target: best-known}
