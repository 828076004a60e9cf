description: BLS-RLE against its own published maxima, with 20 seeds.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${ILSKIT_DATA}/dimacs/*
algorithms: [bls-rle]
seeds: 20
stop: {moves: 25e6, target: best-known}
best_known: {column: blsrle_max}
