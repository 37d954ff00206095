# What the paper did not compare: all six methods, each on the sizes that it can bear.
description: QATS, Viterbi and PMAP beside three more decoders, and the targets of coarse-to-fine Viterbi.
seed: 1
replicates: 70

grid:
  # The paper's settings at its largest n.
  - name: long
    n: 1000001
    m: [2, 3, 5, 10]
    s: paper
    sigma: [0.1, 1]
    methods: [qats, viterbi, coarse-viterbi]
  # A few of those settings get the slower methods too.
  - { name: long, n: 1000001, m: [2, 10], s: [2, 21, 1001, 20001], sigma: 1, methods: [pmap, hybrid] }
  - { name: long, n: 1000001, m: 2, s: [2, 21], sigma: 1, methods: smap }
  # Values close to those, and none of them on the paper's grid.
  - name: nearby
    n: [600001, 1500001]
    m: [2, 4]
    s: [8, 71, 701, 7001]
    sigma: [0.5, 1.3]
    methods: [qats, viterbi, coarse-viterbi]
  # Short enough for all six, since smap's time and memory grow as n·s·m.
  - name: short
    n: 20001
    m: [2, 5]
    s: [3, 11, 41, 161]
    sigma: 1

methods:
  - qats
  - viterbi
  - pmap
  - coarse-viterbi
  - smap # told the true number of segments, which the others are not
  - { use: hybrid, posteriorMarginals: 1, joint: 1, priorMarginals: 0, prior: 0 } # between PMAP and Viterbi

claims:
  - heading: The targets of coarse-viterbi
    statement: On the paper's grid at n = 10⁶ + 1, coarse-viterbi's mean d₀ is at most 1.25 times Viterbi's plus 2·10⁻⁵
    statistic: mean(d0(coarse-viterbi) - 1.25 * d0(viterbi))
    where: { scenario: long }
    bound: at most 2e-5
  - statement: On the paper's grid at n = 10⁶ + 1 and s ≤ 101, coarse-viterbi takes no longer than QATS
    statistic: median(seconds(coarse-viterbi) / seconds(qats))
    where: { scenario: long, s: at most 101 }
    bound: at most 1
  - statement: Off that grid too, coarse-viterbi's mean d₀ is at most 1.25 times Viterbi's plus 2·10⁻⁵
    statistic: mean(d0(coarse-viterbi) - 1.25 * d0(viterbi))
    where: { scenario: nearby }
    bound: at most 2e-5
  - statement: Off that grid too, for s ≤ 101, coarse-viterbi takes no longer than QATS
    statistic: median(seconds(coarse-viterbi) / seconds(qats))
    where: { scenario: nearby, s: at most 101 }
    bound: at most 1

  - heading: The methods against each other
    statement: In median, coarse-viterbi errs no more than QATS
    statistic: median(d0(coarse-viterbi) - d0(qats))
    bound: at most 0
  - statement: With preparation counted and s ≤ 101, coarse-viterbi is faster than Viterbi on long series
    statistic: median(total_seconds(viterbi) / total_seconds(coarse-viterbi))
    where: { scenario: [long, nearby], s: at most 101 }
    bound: above 1
  - statement: In median, the hybrid errs no more than Viterbi
    statistic: median(d0(hybrid) - d0(viterbi))
    bound: at most 0
  - statement: In median, knowing the number of segments lets smap err no more than Viterbi
    statistic: median(d0(smap) - d0(viterbi))
    bound: at most 0
