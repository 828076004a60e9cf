description: Learns which style of tabu walk suits the graph. For k-plex only.
perturbation:
  name: styles
  styles:
    - push 4000 0.1
    - push 4000 0.55
    - drop 4000 0.5
    - 6 x restart + jump 300 0.5
    - 6 x restart + rare 300 0.5
selector: {name: epsilon-greedy, epsilon: 0.3, window: 30}
reward: peak
pool: all
acceptance: always
