description: Max-Cut against simulated annealing from dwave-samplers, at equal time.
problem: maxcut
instances: ${ILSKIT_DATA}/gset/G*.txt
algorithms:
  ilskit: maxcut-reheat
  annealing: {command: [python, dwave_annealing.py, "{instance}", "{time}", "{seed}"]}
seeds: [1001]
stop: {time: 8, target: best-known}
