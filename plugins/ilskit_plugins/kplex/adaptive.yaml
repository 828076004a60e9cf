description: Learns which style of tabu walk suits the graph. For k-plex only.
perturbation:
  name: styles
  styles:
    - push 4000 0.1
    - push 4000 0.55
    - drop 4000 0.4
    - drop 1500 0.4 + squeeze 3000 0.5
    - kick 2000 0.4
    - restart + jump 300 0.5 + kick 1500 0.4
    - 4 x restart + rare 300 0.5
    - 4 x restart + rare 300 0.1
selector: {name: epsilon-greedy, epsilon: 0.05, window: 1}
reward: {name: prospect, long_shots: rare}
pool: all
acceptance: always
turns: true
