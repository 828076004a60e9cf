description: Reheats the cut to one of several temperatures and keeps what gains. For Max-Cut only.
perturbation:
  name: styles
  styles: [anneal 3000 0.3, anneal 6000 0.5, anneal 12000 0.7, anneal 12000 1]
selector: {name: epsilon-greedy, epsilon: 0.5, window: 10}
reward: improvement
pool: all
acceptance: always
