description: Breakout local search with reinforcement learning, with the paper's settings.
perturbation: bls
selector: softmax
reward: distance-quality
pool: learning-list
acceptance: always
