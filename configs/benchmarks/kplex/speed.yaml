description: >-
  Moves per second. The target is out of reach, and there because Nukplex needs one.
  `old-styles` is the release's preset on today's kernel, so that both make the same kinds of move.
problem: kplex
instances:
  - {path: "${RELABELLED}/dimacs/C1000.9.clq", k: 2}
  - {path: "${RELABELLED}/dimacs/C2000.9.clq", k: [1, 2, 5]}
  - {path: "${RELABELLED}/dimacs/brock800_1.clq", k: 1}
  - {path: "${RELABELLED}/dimacs/brock800_4.clq", k: 3}
  - {path: "${RELABELLED}/dimacs/keller6.clq", k: 4}
  - {path: "${RELABELLED}/dimacs/MANN_a45.clq", k: 2}
algorithms:
  adaptive: adaptive
  old-styles: ../../../plugins/ilskit_plugins/kplex/adaptive@0.2.0.yaml
  release: release.yaml
  bls-rle: bls-rle
  release-bls-rle:
    command: [${RELEASE}, solve, kplex, "{instance}", -k, "{k}", --time, "{time}", --seed, "{seed}",
      --algorithm, bls-rle, --json]
  nukplex: nukplex.yaml
seeds: {first: 3001, count: 3}
stop: {time: 1, target: 100000}
