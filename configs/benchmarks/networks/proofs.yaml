description: Proofs and bounds on networks with a dense core. Run it with ILSKIT_BACKEND=avx2.
problem: kplex
instances:
  - {path: "${RELABELLED}/hard-networks/*.clq", k: [2, 5, 10, 20]}
algorithms:
  adaptive: adaptive
seeds: {first: 2001, count: 3}
stop: {time: 5}
