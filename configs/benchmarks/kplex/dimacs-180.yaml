description: The paper's 320 cases within its 180 s.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${RELABELLED}/dimacs/*.clq
algorithms: [adaptive]
seeds: [1001]
stop: {time: 180, target: best-known}
best_known: {column: paper_best}
