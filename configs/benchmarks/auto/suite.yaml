# The suite on which the selectors are compared under auto, for suite.py. Each problem is two cases:
# one under `time`, and one under its count of moves or iterations.
seeds: {first: 3001, count: 20}
time: 0.4

problems:
  tour: {model: Tour, file: tsplib/pcb442.tsp, moves: 1000000, time: 1}
  job shop: {model: JobShop, file: shops/ta21.jsp, moves: 100000}
  flow shop: {model: FlowShop, file: flowshop/ta051.txt, moves: 150000}
  knapsack: {model: Knapsack, file: knapsack/cb5x250-10.txt, moves: 400000}
  p-median: {model: Median, file: pmedian/pmed10.txt, moves: 40000}
  # Its gap is the share of the 8,168 edges that clash.
  colouring: {model: Colouring, file: colouring/le450_15a.col, moves: 1000000, params: {colours: 15},
              scale: 8168}
  plain tour: {operators: plain_tour, file: tsplib/kroA100.tsp, iterations: 5000}
  repaired tour: {operators: repaired_tour, file: tsplib/kroA100.tsp, iterations: 1000}
  assignment: {operators: assignment, file: hard-qaplib/sko81.dat, moves: 2500}
  cover: {operators: cover, file: cover/scpa1.txt, iterations: 400}
  packing: {operators: packing, file: knapsack/cb30x100-10.txt, iterations: 2500}

# All have their default parameters. roulette is the tutorial's, and ucb1 is in suite.py.
selectors: [softmax, ucb, epsilon-greedy, thompson, roulette, ucb1, uniform]

# Every selector is tested against uniform.
# On a case, the test is Mann and Whitney's at 5%, with no correction. Over the suite it is
# Wilcoxon's, on each case's share of the pairs of runs that are won. Both are two-sided.
