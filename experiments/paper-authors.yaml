# The paper's statements about speed, on the authors' own C++ beside our two implementations. The data are those of
# `paper`. It needs R with their package, from https://github.com/AlexandreMoesching/QATS, and about 25 minutes on two cores.
description: >-
  The authors' R package beside our textbook and tuned decoders, on a part of the paper's grid. Beside R, textbook
  QATS's times at m ≤ 3 come out too high; the study paper-textbook has them undisturbed.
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

figures:
  - name: authors-times
    title: Decoding times of the authors' code
    x: p
    y: seconds
    colour: method
    columns: m
    where: { n: 1000001, sigma: 1, method: [authors-qats, authors-viterbi, authors-pmap] }
  - name: qats-times
    title: Decoding times of the three implementations of QATS
    x: p
    y: seconds
    colour: method
    columns: m
    where: { n: 1000001, sigma: 1, method: [authors-qats, textbook-qats, qats] }

# The claims of `paper-textbook` with the same bounds, judged on the authors' code.
claims:
  # The paper names no σ for these three, so one of the two is enough.
  - heading: Speed-ups (section 4.4)
    statement: QATS is about 30 times as fast as Viterbi at n = 10⁶ + 1, m = 2, s = 101
    paper: about 30; the authors' stored runs give 13 and 17
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 2, s: 101 }
    bound: 20 to 45
    share: 0.5
  - statement: QATS is about 100 times as fast as Viterbi at n = 10⁶ + 1, m = 2, s = 11
    paper: about 100; the authors' stored runs give 74 and 97
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 2, s: 11 }
    bound: 67 to 150
    share: 0.5
  - statement: QATS is about 5 times as fast as Viterbi at n = 10⁶ + 1, m = 10, s = 11
    paper: about 5
    statistic: median(seconds(authors-viterbi) / seconds(authors-qats))
    where: { n: 1000001, m: 10, s: 11 }
    bound: 3.3 to 7.5
    share: 0.5
  - statement: With few segments QATS is much faster than Viterbi and PMAP
    paper: substantially faster
    statistic: median(seconds / seconds(authors-qats))
    where: { p: at most 1e-5, method: [authors-viterbi, authors-pmap] }
    bound: above 2
  - statement: With more than two states and p ≤ 10⁻⁴, the speed-up often exceeds 2
    paper: often larger than 2
    statistic: median(seconds / seconds(authors-qats))
    where: { m: [3, 5, 10], p: at most 1e-4, method: [authors-viterbi, authors-pmap] }
    bound: above 2
    share: 0.5
  - statement: It often exceeds 2 at rather large p too, here 10⁻³
    paper: even for rather large p
    statistic: median(seconds / seconds(authors-qats))
    where: { m: [3, 5, 10], p: 2e-4 to 1e-3, method: [authors-viterbi, authors-pmap] }
    bound: above 2
    share: 0.5

  - heading: How the times depend on the setting (section 4.4)
    statement: The speed-up falls about as 1/p, a slope of −1 on log scales
    paper: expected as 1/p, and seen to fall almost linearly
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
    where: { sigma: 1, method: [authors-qats, authors-viterbi, authors-pmap] }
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
  - statement: QATS's log-time is linear in log p, rising from 10⁻³ to 10⁻² about as much as from 10⁻⁴ to 10⁻³
    paper: linear, except for small p
    statistic: >-
      median(log(seconds(authors-qats, p = 1e-2) / seconds(authors-qats)) / log(seconds(authors-qats) / seconds(authors-qats, p = 1e-4)))
    where: { n: 1000001, sigma: 1, p: 1e-3 }
    bound: 0.67 to 1.5
  - statement: QATS and Viterbi both slow down as m grows
    paper: increasingly slower
    statistic: slope(seconds, m)
    where: { n: 1000001, sigma: 1, method: [authors-qats, authors-viterbi] }
    bound: above 0
    share: 0.9

  # The theorem gives an upper bound, so a slower growth agrees with it.
  - heading: The cost is at most of order s m³ log n (section 2.5)
    statement: QATS's time grows no faster than s
    paper: slope at most 1 on log scales
    statistic: slope(seconds(authors-qats), s)
    where: { n: [100001, 1000001], p: at least 1e-5 }
    bound: at most 1.25
  - statement: At a fixed s, QATS's time grows no faster than log n
    paper: slope at most 0 on log scales, once divided by log n
    statistic: slope(seconds(authors-qats) / log(n), n)
    where: { s: at least 101 }
    bound: at most 0.25
  - statement: QATS's time grows no faster than m³
    paper: slope at most 3 on log scales
    statistic: slope(seconds(authors-qats), m)
    where: { s: at least 101 }
    bound: at most 3.25
  # m(m − 1)² is below m³, yet its slope over these m is 3.7. This has no bound, since it was chosen with results in view.
  - statement: Slope of its time over m(m − 1)², the number of state triples in a probe; 0 or less agrees with the theorem
    statistic: slope(seconds(authors-qats) / (m * (m - 1) * (m - 1)), m)
    where: { s: at least 101 }
    bound: none

  # A mean has no interval, and so no verdict, on fewer than 30 replicates.
  - heading: Our decoders against theirs, where 0 means the same error in every replicate
    statement: Mean squared difference in d₀ between the authors' QATS and ours
    statistic: mean((d0(authors-qats) - d0(qats)) * (d0(authors-qats) - d0(qats)))
    bound: none
  - statement: Mean squared difference in d₀ between the authors' Viterbi and ours
    statistic: mean((d0(authors-viterbi) - d0(viterbi)) * (d0(authors-viterbi) - d0(viterbi)))
    bound: none
  - statement: Mean squared difference in d₀ between the authors' PMAP and ours
    statistic: mean((d0(authors-pmap) - d0(pmap)) * (d0(authors-pmap) - d0(pmap)))
    bound: none
