description: Moves per second. The target is out of reach, and there because Nukplex needs one.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: [2, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_4.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/MANN_a45.clq", k: 2}
algorithms:
  adaptive: adaptive
  nukplex: nukplex.yaml
seeds: {first: 3001, count: 3}
stop: {time: 1, target: 100000}
