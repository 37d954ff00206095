# Section 4.4 of the paper mentions a study with Student-t noise, and gives neither its design nor its numbers.
# This design takes n and σ from appendix G, and decodes each data set both as what it is and as if it were normal.
description: QATS and Viterbi under Student-t noise, decoded both as t and as normal.
seed: 1
replicates: 200
emission: student-t

grid:
  n: 100001
  m: [2, 5]
  s: [11, 101, 1001]
  sigma: 1 # the scale of the t distribution; a method that assumes `normal` takes it as the sd
  df: [2, 3, 5, 10, 30] # from infinite variance to nearly normal

methods:
  - qats
  - viterbi
  - { use: qats, name: qats-normal, assume: normal }
  - { use: viterbi, name: viterbi-normal, assume: normal }

# A decoder is robust if it loses little by assuming normal noise. The loss can be counted against its own error or
# in positions, and the two need not agree, so both are claimed. docs/reproduction.md explains the bounds.
claims:
  - heading: The paper's remark on robustness
    statement: Assuming normal noise raises QATS's error by no larger a percentage than Viterbi's
    paper: Viterbi is no more robust
    statistic: median(change(d0(qats-normal), d0(qats)) - change(d0(viterbi-normal), d0(viterbi)))
    bound: at most 5
  - statement: Assuming normal noise costs QATS no more positions than it costs Viterbi
    paper: Viterbi is no more robust
    statistic: median(d0(qats-normal) - d0(qats) - (d0(viterbi-normal) - d0(viterbi)))
    bound: at most 0.0005

  - heading: Our expectation that the paper's 1% carries over to heavy tails
    statement: Decoding as normal, QATS misclassifies at most about 1% more of the positions than Viterbi
    statistic: median(d0(qats-normal) - d0(viterbi-normal))
    bound: at most 0.015
  - statement: Decoding as t, QATS misclassifies at most about 1% more of the positions than Viterbi
    statistic: median(d0(qats) - d0(viterbi))
    bound: at most 0.015
