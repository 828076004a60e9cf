# yaml-language-server: $schema=experiment.schema.json
description: Every selector under the preset auto, where each has a choice from the first iteration.
problem: maxcut
instances: ${ILSKIT_DATA}/gset/*
algorithms:
  auto:
    preset: auto
    selector:
      [softmax, fair-share, ucb, discounted-ucb, epsilon-greedy, thompson, alns-roulette,
       adaptive-pursuit, linucb, q-learning, uniform]
seeds: 3
stop: {time: 0.5}
