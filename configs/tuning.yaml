description: Tunes the selector and the learning list on generated graphs. Run it with 'ilskit tune'.
problem: {name: kplex, k: 4}
train: [keller5, hamming10-4]
test: [keller6, hamming9-4, johnson32-2-4]
algorithm: {preset: bls-rle, pool: {passes: 0}}
parameters:
  selector: [softmax, ucb]
  selector.temperature:              # empty: the range that the component declares
  selector.c:
  pool.size: {min: 2, max: 12}
  pool.period: {min: 100, max: 10000, log: true}
trials: 20
seeds: 3
stop: {moves: 50000}
