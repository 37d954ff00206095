# Section 4 of Mösching, Li and Munk on the tuned decoders: 304 settings.
# The full 10,000 replicates are a night's work; `--replicates 20` gives the picture.
description: The Monte-Carlo study of section 4 of the paper, on the tuned decoders.
seed: 1
replicates: 10000

grid:
  n: [1001, 10001, 100001, 1000001] # length of the series
  m: [2, 3, 5, 10] # number of states; state i has mean i
  s: paper # expected segments: s − 1 = 1, 2, 5, 10, 20, … up to n/50
  sigma: [0.1, 1] # standard deviation of the noise

methods: [qats, viterbi, pmap]

# docs/reproduction.md says how the paper's words became these bounds.
claims:
  - heading: Accuracy (section 4.4)
    statement: In every setting, QATS misclassifies at most about 1% more of the positions than PMAP
    paper: at most about 0.01
    statistic: median(d0(qats) - d0(pmap))
    bound: at most 0.015
  - statement: PMAP generally errs least, with Viterbi close behind
    paper: followed closely
    statistic: median(d0(viterbi) - d0(pmap))
    where: { n: 1000001 }
    bound: 0 to 0.01
    share: 0.9
  - statement: Viterbi generally errs no more than QATS
    paper: Viterbi, and then QATS
    statistic: median(d0(qats) - d0(viterbi))
    where: { n: 1000001 }
    bound: at least 0
    share: 0.9
  - statement: At σ = 0.1, Viterbi and PMAP make next to no errors
    paper: essentially errorless
    statistic: median(d0)
    where: { n: 1000001, sigma: 0.1, method: [viterbi, pmap] }
    bound: at most 1e-5
  - statement: At σ = 0.1 with many segments, QATS's error is small but present
    paper: small, but present
    statistic: median(d0(qats))
    where: { n: 1000001, sigma: 0.1, p: at least 1e-3 }
    bound: 1e-5 to 0.01
  - statement: At m = 10 and σ = 1, the errors of QATS and Viterbi are close to PMAP's
    paper: hardly distinguishable
    statistic: median(d0 - 1.5 * d0(pmap))
    where: { n: 1000001, m: 10, sigma: 1, method: [qats, viterbi] }
    bound: at most 1e-5
    share: 0.9
  - statement: At m = 2, σ = 1 and p below 10⁻⁵, all errors are small
    paper: small errors
    statistic: median(d0)
    where: { m: 2, sigma: 1, p: below 1e-5 }
    bound: at most 0.01
  - statement: At m = 2, σ = 1 and p below 10⁻⁵, QATS's errors vary more than Viterbi's
    paper: more variability
    statistic: >-
      quantile(d0(qats), 0.9) - quantile(d0(qats), 0.1)
      - (quantile(d0(viterbi), 0.9) - quantile(d0(viterbi), 0.1))
    where: { m: 2, sigma: 1, p: below 1e-5 }
    bound: above 0
  - statement: At m = 2 and σ = 1, from p = 10⁻⁵ to 10⁻⁴, QATS's error rises more than the others'
    paper: a larger step up
    statistic: median(d0(qats) - d0(qats, p = 1e-5) - (d0 - d0(p = 1e-5)))
    where: { n: 1000001, m: 2, sigma: 1, p: 1e-4, method: [viterbi, pmap] }
    bound: above 0
  - statement: At m = 2 and σ = 1, beyond p = 10⁻³, all errors rise alike
    paper: similar behaviours
    statistic: median((d0(qats) - d0(qats, p = 1e-3)) / (d0 - d0(p = 1e-3)))
    where: { n: 1000001, m: 2, sigma: 1, p: 0.02, method: [viterbi, pmap] }
    bound: 0.67 to 1.5

  - heading: What widens the gap between QATS and PMAP (section 4.4)
    statement: At a fixed p, the gap between QATS and PMAP is no wider at the smallest n than at the largest
    paper: reduced
    statistic: median(d0(qats) - d0(pmap)) - median(d0(qats, n = 1001) - d0(pmap, n = 1001))
    where: { n: 1000001, p: at least 1e-3 }
    bound: at least 0
    share: 0.9
  - statement: The gap between QATS and PMAP is no wider at σ = 0.1 than at σ = 1
    paper: reduced
    statistic: median(d0(qats) - d0(pmap)) - median(d0(qats, sigma = 0.1) - d0(pmap, sigma = 0.1))
    where: { sigma: 1 }
    bound: at least 0
    share: 0.9
  - statement: The gap between QATS and PMAP is no wider at m = 10 than at m = 2
    paper: reduced
    statistic: median(d0(qats) - d0(pmap)) - median(d0(qats, m = 10) - d0(pmap, m = 10))
    where: { m: 2 }
    bound: at least 0
    share: 0.9
  - statement: At σ = 0.1, the gap between QATS and PMAP is no wider at the smallest s than at any other
    paper: lowered with p
    statistic: median(d0(qats) - d0(pmap)) - median(d0(qats, s = 2) - d0(pmap, s = 2))
    where: { sigma: 0.1, s: above 2 }
    bound: at least 0
    share: 0.9
  - statement: At m = 2 and σ = 1, the gap in d₂ is wider at p = 10⁻⁴ than at the largest p
    paper: not lowered with p
    statistic: median(d2(qats) - d2(pmap)) - median(d2(qats, p = 0.02) - d2(pmap, p = 0.02))
    where: { n: 1000001, m: 2, sigma: 1, p: 1e-4 }
    bound: above 0

  - heading: How QATS works (sections 4.4 and 2.5)
    statement: QATS's time is unrelated to its error
    paper: appear to be independent
    statistic: correlation(seconds(qats), d2(qats))
    where: { n: 1000001, m: 3, p: 1e-4, sigma: 1 }
    bound: -0.3 to 0.3
  - statement: QATS often finds about the expected number of segments
    paper: often close
    statistic: median(segments(qats) / s)
    bound: 0.67 to 1.5
    share: 0.5

  # The paper's speed-ups are those of the authors' code, and `paper-textbook` and `paper-authors` judge them.
  # What tuning all three decoders makes of them is a finding, and has no verdict.
  - heading: Our findings on speed, with all three decoders tuned
    statement: Speed-up of QATS over Viterbi at n = 10⁶ + 1, m = 2, s = 101
    paper: about 30, for the authors' code
    statistic: median(seconds(viterbi) / seconds(qats))
    where: { n: 1000001, m: 2, s: 101 }
    bound: none
  - statement: The same at m = 2, s = 11
    paper: about 100, for the authors' code
    statistic: median(seconds(viterbi) / seconds(qats))
    where: { n: 1000001, m: 2, s: 11 }
    bound: none
  - statement: The same at m = 10, s = 11
    paper: about 5, for the authors' code
    statistic: median(seconds(viterbi) / seconds(qats))
    where: { n: 1000001, m: 10, s: 11 }
    bound: none
  - statement: Speed-up over Viterbi with few segments, p ≤ 10⁻⁵
    paper: substantially faster
    statistic: median(seconds(viterbi) / seconds(qats))
    where: { p: at most 1e-5 }
    bound: none
  - statement: The same with preparation counted
    statistic: median(total_seconds(viterbi) / total_seconds(qats))
    where: { p: at most 1e-5 }
    bound: none
  - statement: Speed-up over Viterbi and PMAP with more than two states, at p = 10⁻³
    paper: often larger than 2, even for rather large p
    statistic: median(seconds / seconds(qats))
    where: { m: [3, 5, 10], p: 1e-3, method: [viterbi, pmap] }
    bound: none
  - statement: Slope of the speed-up against p, on log scales
    paper: expected to be −1
    statistic: slope(seconds / seconds(qats), p)
    where: { p: at least 1e-5, method: [viterbi, pmap] }
    bound: none
  - statement: Slope of the speed-up against m, on log scales
    paper: below 0
    statistic: slope(seconds / seconds(qats), m)
    where: { method: [viterbi, pmap] }
    bound: none
  - statement: Slope of QATS's time against s, on log scales
    paper: at most 1
    statistic: slope(seconds(qats), s)
    where: { n: [100001, 1000001], p: at least 1e-5 }
    bound: none
  - statement: PMAP's time over Viterbi's
    paper: generally above 1
    statistic: median(seconds(pmap) / seconds(viterbi))
    bound: none
