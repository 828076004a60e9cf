# yaml-language-server: $schema=experiment.schema.json
description: Does learning the triples beat choosing them at random?
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ["${ILSKIT_DATA}/dimacs/*"]
algorithms: [bls-rle, bls-rnd]
seeds: 5
stop: {moves: 25e6, target: best-known}
best_known: {column: paper_best}
