description: The paper's control, with a uniform choice among all triples and no prelearning.
preset: bls-rle
selector: uniform
pool: all
