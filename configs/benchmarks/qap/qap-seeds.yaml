description: How reliably quadratic assignment reaches the best-known value, for n up to 36.
problem: qap
instances:
  - ${ILSKIT_DATA}/qaplib/???[123][0-9].dat
  - ${ILSKIT_DATA}/qaplib/???[123][0-9]a.dat
algorithms: [qap-tabu]
seeds: {first: 1001, count: 10}
stop: {time: 8, target: best-known}
