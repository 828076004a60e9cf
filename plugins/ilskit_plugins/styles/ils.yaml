description: Plain iterated local search, as a baseline. It needs only a random move.
perturbation: {name: styles, styles: [random 3]}
selector: uniform
reward: improvement
pool: all
acceptance: better
