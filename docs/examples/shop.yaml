plugins: [shop.py]
problem: shop
instances: [jobs.txt]
algorithms:
  auto: {selector: [softmax, alns-roulette, uniform]}
seeds: 3
stop: {iterations: 200}
