description: The tutorial's TSP in pure Python.
plugins: [../../../docs/examples/tsp.py]
problem: tsp
instances:
  - ${ILSKIT_DATA}/tsplib/berlin52.tsp
  - ${ILSKIT_DATA}/tsplib/kroA100.tsp
algorithms: [ils]
seeds: {first: 1001, count: 10}
stop: {time: 10, target: best-known}
best_known: {file: tsp-optima.csv}
