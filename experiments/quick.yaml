# yaml-language-server: $schema=experiment.schema.json
description: A first comparison of QATS, Viterbi and PMAP, on a small part of the paper's grid.

seed: 1
replicates: 40 # Enough for a 95% interval on every quantile in the report.

grid:
  # The paper's shortest series,
  - n: 1001
    m: [2, 5]
    s: paper
    sigma: [0.1, 1]
  # and its longest, where QATS gains most if segments are few.
  - n: 1000001
    m: [2, 5]
    s: [2, 11, 101, 1001]
    sigma: [0.1, 1]

methods: [qats, viterbi, pmap]
