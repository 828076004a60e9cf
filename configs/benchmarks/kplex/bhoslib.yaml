description: The 68 BHOSLIB cases in 5 s each, against Nukplex.
problem: {name: kplex, k: [2, 3, 4, 5]}
instances: ${RELABELLED}/bhoslib/*.clq
algorithms:
  adaptive: adaptive
  nukplex: nukplex.yaml
seeds: [3001]
stop: {time: 5, target: best-known}
