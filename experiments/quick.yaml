# yaml-language-server: $schema=experiment.schema.json
description: A first comparison of QATS, Viterbi and PMAP, on a small part of the paper's grid.

seed: 1
replicates: 30

grid:
  n: [1001, 1000001]
  m: [2, 5]
  s: [2, 6, 21]
  sigma: [0.1, 1]

methods: [qats, viterbi, pmap]
