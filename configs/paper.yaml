# yaml-language-server: $schema=experiment.schema.json
description: The paper's full protocol, 320 cases with 20 runs of 180 s each, or 320 CPU hours.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ["${ILSKIT_DATA}/dimacs/*"]
algorithms: [bls-rle]
seeds: 20
stop: {time: 180s}
best_known: {column: paper_best}
