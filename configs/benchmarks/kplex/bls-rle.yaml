description: BLS-RLE on the paper's 320 cases, with one seed.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${ILSKIT_DATA}/dimacs/*
algorithms: [bls-rle]
seeds: 1
stop: {moves: 25e6, target: best-known}
best_known: {column: paper_best}
