description: The hidden cliques of three brock graphs, within 100 million moves.
problem: {name: kplex, k: 1}
instances: ${RELABELLED}/dimacs/brock800_[123].clq
algorithms: [adaptive]
seeds: {first: 4201, count: 10}
stop: {moves: 100e6, target: best-known}
best_known: {file: clique-targets.csv}
