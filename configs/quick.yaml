# yaml-language-server: $schema=experiment.schema.json
description: The default search, another selector and BLS-RLE, in a few seconds with no download.
problem: {name: kplex, k: [4, 5]}
instances: [keller5, keller6, hamming8-2, hamming10-4, johnson32-2-4]
algorithms:
  adaptive: adaptive
  ucb: {preset: adaptive, selector: {name: ucb, c: 0.1}}
  bls-rle: bls-rle
seeds: 3
stop: {time: 0.05, target: best-known}
