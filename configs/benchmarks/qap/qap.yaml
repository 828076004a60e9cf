description: Quadratic assignment against restarts of SciPy's solver, at equal time.
problem: qap
instances: ${ILSKIT_DATA}/qaplib/*.dat
algorithms:
  ilskit: qap-tabu
  scipy: {command: [python, scipy_restarts.py, "{instance}", "{time}", "{seed}"]}
seeds: [1001]
stop: {time: 8, target: best-known}
