plugins: [shop.py]
problem: shop
instances: [jobs.txt]
algorithms:
  auto: {selector: [fair-share, alns-roulette, uniform]}
seeds: 3
stop: {iterations: 200}
