# yaml-language-server: $schema=../../experiments/experiment.schema.json
description: Methods in R and Python. What does circular binary segmentation lose by not knowing the model?

replicates: 20

grid: { n: 2001, m: 3, s: 11, sigma: [0.5, 1] }

methods:
  - qats
  - viterbi
  - ./cbs.R # needs R with DNAcopy
  - ./numpy-viterbi.py # needs Python with NumPy

measures: [f1, covering]
