description: Two instances on which a search with small kicks stalls.
problem: qap
instances: ${ILSKIT_DATA}/hard-qaplib/*.dat
algorithms: [qap-tabu]
seeds: {first: 1001, count: 10}
stop: {time: 10, target: best-known}
