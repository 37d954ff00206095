# Section 4 of Mösching, Li and Munk on the tuned decoders: 304 settings.
# The full 10,000 replicates are a night's work; `--replicates 20` gives the picture.
seed: 1
replicates: 10000

grid:
  n: [1001, 10001, 100001, 1000001] # length of the series
  m: [2, 3, 5, 10] # number of states; state i has mean i
  s: paper # expected segments: s − 1 = 1, 2, 5, 10, 20, … up to n/50
  sigma: [0.1, 1] # standard deviation of the noise

methods: [qats, viterbi, pmap]
