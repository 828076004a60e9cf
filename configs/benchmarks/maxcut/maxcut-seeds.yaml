description: How reliably Max-Cut reaches the best-known value.
problem: maxcut
instances:
  - ${ILSKIT_DATA}/gset/G1.txt
  - ${ILSKIT_DATA}/gset/G11.txt
  - ${ILSKIT_DATA}/gset/G4[38].txt
algorithms: [maxcut-reheat]
seeds: {first: 1001, count: 10}
stop: {time: 8, target: best-known}
