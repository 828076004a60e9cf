description: Learns which style of tabu walk suits the graph. For k-plex only.
perturbation:
  name: styles
  styles:
    - push 4000 0.1
    - push 4000 0.6
    - drop 4000 0.6
    - drop 500 0.6 + squeeze 3000 0.5
    - kick 2000 0.6
    - kick 2000 0.05
    - 6 x restart + rare 200 0.3
selector: {name: epsilon-greedy, epsilon: 0.02, window: 1}
reward: {name: prospect, long_shots: rare, fallbacks: kick squeeze}
pool: all
acceptance: always
turns: true
