# yaml-language-server: $schema=../../experiments/experiment.schema.json
description: A plug-in of each kind. Is a moving window enough under Laplace noise?

replicates: 30
emission: ./laplace.ts

grid:
  n: 10001
  m: 2
  s: [3, 11, 101]
  sigma: 1

methods:
  - qats
  - viterbi
  - { use: viterbi, name: viterbi-normal, assume: normal }
  - { use: ./moving-window.ts, radius: 15 }

measures: [./longest-error.js]
