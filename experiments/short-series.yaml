# A series short enough to follow QATS through it, stage by stage:
#
#   qats-lab replay short-series
#
# This draws the illustrations of the paper's sections 2.1, 2.2 and 3.1. Add --replicate 2, 3, … for other series.
description: A short series on which to watch QATS at work.
seed: 1
replicates: 100
grid:
  n: 101
  m: 2
  s: 8
  sigma: 0.4
methods: [qats, viterbi, pmap]
