# The paper's statements about speed, on the authors' own C++ beside our two implementations. The data are those of
# `paper`. It needs R with their package, from https://github.com/AlexandreMoesching/QATS, and about 20 minutes on two cores.
description: The authors' R package beside our textbook and tuned decoders, on a part of the paper's grid.
seed: 1
replicates: 20

# The paper's settings at which p is a power of ten. The values of s at which it quotes speed-ups get both σ.
grid:
  - { n: 1001, m: [2, 3, 5, 10], s: [2, 11], sigma: 1 }
  - { n: 10001, m: [2, 3, 5, 10], s: [2, 11, 101], sigma: 1 }
  - { n: 100001, m: [2, 3, 5, 10], s: [2, 11, 101, 1001], sigma: 1 }
  - { n: 1000001, m: [2, 3, 5, 10], s: [2, 11, 101, 1001], sigma: 1 }
  - { n: 1000001, m: [2, 3, 5], s: 10001, sigma: 1 } # m = 10 would take a quarter of the whole time
  - { n: 1000001, m: [2, 3, 5, 10], s: [11, 101], sigma: 0.1 }

methods:
  - ./paper-authors/authors-qats.R
  - ./paper-authors/authors-viterbi.R
  - ./paper-authors/authors-pmap.R
  - { use: qats, name: textbook-qats, implementation: textbook }
  - { use: viterbi, name: textbook-viterbi, implementation: textbook }
  - { use: pmap, name: textbook-pmap, implementation: textbook }
  - qats
  - viterbi
  - pmap

# Those about time have the bounds of `paper`, and are judged on the authors' code.
claims:
  - statement: The authors' QATS errs exactly as ours, in every replicate
    statistic: mean((d0(authors-qats) - d0(qats)) * (d0(authors-qats) - d0(qats)))
    bound: at most 0
  - statement: The authors' Viterbi errs exactly as ours, in every replicate
    statistic: mean((d0(authors-viterbi) - d0(viterbi)) * (d0(authors-viterbi) - d0(viterbi)))
    bound: at most 0
  - statement: The authors' PMAP errs exactly as ours, in every replicate
    statistic: mean((d0(authors-pmap) - d0(pmap)) * (d0(authors-pmap) - d0(pmap)))
    bound: at most 0

  # Section 4.4: computation time
  - statement: QATS is about 30 times as fast as Viterbi at n = 10⁶ + 1, m = 2, s = 101
    paper: about 30
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 2, s: 101 }
    bound: 20 to 45
  - statement: QATS is about 100 times as fast as Viterbi at n = 10⁶ + 1, m = 2, s = 11
    paper: about 100
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 2, s: 11 }
    bound: 67 to 150
  - statement: QATS is about 5 times as fast as Viterbi at n = 10⁶ + 1, m = 10, s = 11
    paper: about 5
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 10, s: 11 }
    bound: 3.3 to 7.5
  - statement: With few segments QATS is much faster than Viterbi and PMAP
    paper: substantially faster
    statistic: median(seconds / seconds(authors-qats))
    where: { p: at most 1e-5, method: [authors-viterbi, authors-pmap] }
    bound: above 2
  - statement: With more than two states the speed-up often still exceeds 2
    paper: often larger than 2
    statistic: median(seconds / seconds(authors-qats))
    where: { m: [3, 5, 10], p: at most 1e-3, method: [authors-viterbi, authors-pmap] }
    bound: above 2
    share: 0.5
  - statement: The speed-up falls as 1/p
    paper: slope −1 on log scales
    statistic: slope(seconds / seconds(authors-qats), p)
    where: { p: at least 1e-5, method: [authors-viterbi, authors-pmap] }
    bound: -1.25 to -0.75
    share: 0.9
  - statement: The speed-up falls as m grows
    paper: falls
    statistic: slope(seconds / seconds(authors-qats), m)
    where: { method: [authors-viterbi, authors-pmap] }
    bound: below 0
    share: 0.9
  - statement: At a fixed p the speed-up falls as n grows
    paper: falls
    statistic: slope(seconds / seconds(authors-qats), n)
    where: { p: at least 1e-5, method: [authors-viterbi, authors-pmap] }
    bound: below 0
    share: 0.9
  - statement: σ hardly affects any method's time
    paper: little impact
    statistic: median(seconds / seconds(sigma = 0.1))
    where: { sigma: 1, n: 1000001, s: [11, 101], method: [authors-qats, authors-viterbi, authors-pmap] }
    bound: 0.67 to 1.5
    share: 0.9
  - statement: Viterbi is generally faster than PMAP
    paper: generally faster
    statistic: median(seconds(authors-pmap) / seconds(authors-viterbi))
    bound: above 1
    share: 0.9
  - statement: Viterbi's time does not depend on p
    paper: slope 0 on log scales
    statistic: slope(seconds(authors-viterbi), p)
    where: { n: 1000001, sigma: 1 }
    bound: -0.05 to 0.05
  - statement: QATS and Viterbi both slow down as m grows
    paper: increasingly slower
    statistic: slope(seconds, m)
    where: { n: 1000001, sigma: 1, method: [authors-qats, authors-viterbi] }
    bound: above 0
    share: 0.9
  - statement: QATS's time is unrelated to its error
    paper: appear to be independent
    statistic: correlation(seconds(authors-qats), d2(authors-qats))
    where: { n: 1000001, m: 3, p: 1e-4, sigma: 1 }
    bound: -0.3 to 0.3

  # Section 2.5: the cost is of order s m³ log n
  - statement: QATS's time grows in proportion to s, except at the smallest p
    paper: slope 1 on log scales
    statistic: slope(seconds(authors-qats), s)
    where: { n: [100001, 1000001], p: at least 1e-5 }
    bound: 0.75 to 1.25
  - statement: At a fixed s, QATS's time grows as log n
    paper: slope 0 on log scales, once divided by log n
    statistic: slope(seconds(authors-qats) / log(n), n)
    where: { s: at least 101 }
    bound: -0.25 to 0.25
  - statement: QATS's time grows no faster than m³
    paper: slope at most 3 on log scales
    statistic: slope(seconds(authors-qats), m)
    where: { s: at least 101 }
    bound: at most 3.25
