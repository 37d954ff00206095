# How far can each decoder be trusted on data like the array CGH series? Fit the model first, beside this file:
#
#   qats-lab decode coriell-05296.csv --column smoothed --method viterbi --model start.yaml --fit --save-model fitted.yaml
#   qats-lab run trust.yaml
description: Series simulated from the model fitted to Coriell cell line 05296.
seed: 1
replicates: 2000
model: fitted.yaml
grid:
  n: 2112
methods:
  - qats
  - { use: qats, name: qats-7, seeds: 7 }
  - viterbi
  - pmap
measures: [segment_error]
