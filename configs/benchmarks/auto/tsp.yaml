description: The tutorial's TSP in 1,000 iterations, under auto and under ils.
plugins: [../../../docs/examples/tsp.py]
problem: tsp
instances:
  - ${ILSKIT_DATA}/tsplib/berlin52.tsp
  - ${ILSKIT_DATA}/tsplib/kroA100.tsp
  - ${ILSKIT_DATA}/tsplib/pcb442.tsp
algorithms: [auto, ils]
seeds: {first: 1001, count: 20}
stop: {iterations: 1000, target: best-known}
best_known: {file: ../framework/tsp-optima.csv}
