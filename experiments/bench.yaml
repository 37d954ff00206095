# yaml-language-server: $schema=experiment.schema.json
description: The settings on which `qats-lab bench` times each stage.

seed: 1
replicates: 15 # data sets for each stage

grid:
  n: 1000001
  m: [2, 3, 5, 10]
  s: 101
  sigma: 1
  # Under ν = 2 the decoders are told an uneven transition matrix, to which the O(m) shortcuts do not apply.
  nu: [1, 2]

methods: [qats, viterbi, pmap]
