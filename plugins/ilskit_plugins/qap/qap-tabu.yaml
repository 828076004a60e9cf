description: Random kicks of a learned size, each followed by a tabu search. For QAP only.
perturbation:
  name: styles
  styles: [random 10 + tabu 1000, random 20 + tabu 200, random 35 + tabu 100]
selector: {name: epsilon-greedy, epsilon: 0.2}
reward: {name: improvement, unseen: 1}
pool: all
acceptance: {name: annealing, start: 0.3, end: 0.03, period: 300}
