# Appendix G of the paper: the decoders are given a wrong transition matrix.
description: What a wrong transition matrix does to the error and time of QATS and Viterbi (appendix G of the paper).
seed: 1
replicates: 650 # the paper has 10,000

grid:
  n: 100001
  m: 2
  s: paper
  sigma: 1
  # Each switch probability is multiplied by a uniform draw from [1/ν, ν], and the rows are rescaled.
  # One data set is decoded under every ν, and ν = 1 is the true matrix.
  nu: [1, 2, 5, 10, 15, 20]

methods: [qats, viterbi]

# `change(a, b)` is the paper's relative difference, in percent. In the authors' figure the median errors leave zero
# only at large p, so the claims of a rise or a fall cover p ≥ 0.005. docs/reproduction.md explains the bounds.
claims:
  - statement: QATS is no more sensitive to misspecification than Viterbi
    paper: not more sensitive
    statistic: median(change(d0(qats), d0(qats, nu = 1)) - change(d0(viterbi), d0(viterbi, nu = 1)))
    where: { nu: above 1 }
    bound: at most 5
  - statement: At ν = 20 the assumed chance of a switch is typically ten times the true one
    paper: typically 10
    statistic: median(p12(qats) / p12(qats, nu = 1))
    where: { nu: 20 }
    bound: 6.7 to 15

  - heading: Mild misspecification
    statement: For ν ≤ 5 neither decoder's median error rises, at any p
    paper: lower
    statistic: median(change(d0, d0(nu = 1)))
    where: { nu: [2, 5] }
    bound: at most 0
  - statement: For ν ≤ 5 and large p, both decoders' median errors fall
    paper: lower
    statistic: median(change(d0, d0(nu = 1)))
    where: { nu: [2, 5], p: at least 0.005 }
    bound: below 0
  - statement: For ν ≤ 5 Viterbi takes no longer
    paper: no extra cost
    statistic: median(change(seconds(viterbi), seconds(viterbi, nu = 1)))
    where: { nu: [2, 5] }
    bound: at most 5
  - statement: For ν ≤ 5 and large p, QATS takes a little longer
    paper: a modest penalty
    statistic: median(change(seconds(qats), seconds(qats, nu = 1)))
    where: { nu: [2, 5], p: at least 0.005 }
    bound: 0 to 50

  - heading: Severe misspecification
    statement: For ν ≥ 15 and large p, both decoders' errors rise
    paper: rise
    statistic: median(change(d0, d0(nu = 1)))
    where: { nu: [15, 20], p: at least 0.005 }
    bound: above 0
  - statement: For ν ≥ 15 and large p, QATS's error rises less than Viterbi's
    paper: consistently smaller
    statistic: median(change(d0(qats), d0(qats, nu = 1)) - change(d0(viterbi), d0(viterbi, nu = 1)))
    where: { nu: [15, 20], p: at least 0.005 }
    bound: below 0
  - statement: At ν = 20 and p = 0.01, Viterbi's excess error is about 1.5 times QATS's
    paper: roughly 1.5
    statistic: median(change(d0(viterbi), d0(viterbi, nu = 1))) / median(change(d0(qats), d0(qats, nu = 1)))
    where: { nu: 20, p: 0.01 }
    bound: 1 to 2.25
  - statement: For ν ≥ 15 and large p, QATS finds more segments
    paper: additional segments
    statistic: median(change(segments(qats), segments(qats, nu = 1)))
    where: { nu: [15, 20], p: at least 0.005 }
    bound: above 0
  - statement: For ν ≥ 15 and large p, QATS takes longer, but at most twice as long
    paper: moderate overhead
    statistic: median(change(seconds(qats), seconds(qats, nu = 1)))
    where: { nu: [15, 20], p: at least 0.005 }
    bound: 0 to 100
