# The comparison on HyFlex, for hyflex_compare.py.
domains: [sat, binpacking, flowshop, tsp, vrp, knapsack, qap, maxcut]
instances: [1, 5, 7]  # of each domain; the design used the even-numbered ones
seeds: [2001, 2002, 2003]
seconds: 10

# For each domain, the operator with the best mean rank on other instances. It runs under auto, so
# its strength is still learned, and the local searches still follow it.
one_operator: {instances: [2, 4, 6], seed: 1, seconds: 2}

contestants:
  auto: {algorithm: auto}
  FS-ILS: {java: FairShareILS}
  Lean-GIHH: {java: leangihh.LeanGIHH}
  uniform: {algorithm: {preset: auto, selector: uniform}}
  one operator: {algorithm: auto, one_operator: true}

# On each instance, by the median of the seeds.
ranking: [auto, FS-ILS, Lean-GIHH]

# Over all instances, two-sided Wilcoxon signed-rank tests. The domains' scales differ by orders of
# magnitude, so a difference is that of the mean ranks among all the runs on the instance. In each
# domain, a two-sided sign test on the pairs of runs with the same instance and seed.
tests: [[auto, Lean-GIHH], [auto, uniform], [auto, one operator]]
