# yaml-language-server: $schema=experiment.schema.json
description: >
  The selectors against each other and against BLS-RND. The budget is well past prelearning's
  9 million moves, during which all selectors take the same steps.
problem: {name: kplex, k: 3}
instances:
  - ${ILSKIT_DATA}/dimacs/brock*
  - ${ILSKIT_DATA}/dimacs/C[0-9]*
algorithms:
  bls-rle: bls-rle  # with softmax
  ucb: {preset: bls-rle, selector: ucb}
  epsilon-greedy: {preset: bls-rle, selector: epsilon-greedy}
  uniform: {preset: bls-rle, selector: uniform}
  bls-rnd: bls-rnd
seeds: 3
stop: {moves: 25e6, target: best-known}
best_known: {column: paper_best}
