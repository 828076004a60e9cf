description: Random kicks of a learned size, each followed by a short tabu search. For QAP only.
perturbation:
  name: styles
  styles: [random 2 + tabu 50, random 5 + tabu 100, random 10 + tabu 200, random 20 + tabu 200]
selector: epsilon-greedy
reward: {name: improvement, unseen: 1}
pool: all
acceptance: {name: annealing, start: 1, end: 0.1, period: 300}
