# For compare-nodes.js: whatever passes through a power or another inexact function on its way into a row.
replicates: 6

grid:
  - { name: powers, n: 10^3, m: 3, p: [10^-2, 3^-4], sigma: [2^-0.5, 10^-0.3, 1.1^3], nu: [1, 2^1.5] }
  - name: formulas
    n: 1001
    m: 3
    s: 11
    gap: [0.7, 1.3]
    model: { means: $gap^1.7 * $i^1.1, sds: 0.9^$i }
  - { name: counts, n: 1001, s: 11, model: { emission: poisson, rates: [2^0.5, 7^0.9] } }
  - { name: tails, emission: student-t, n: 1001, m: 2, s: 11, sigma: 2^-1.5, df: 10^0.5 }
  - name: symbols
    n: 1001
    s: 11
    model: { emission: categorical, probabilities: [[0.7, 0.2, 0.1], [0.1, 0.3, 0.6]] }
  - name: departures
    n: 1001
    m: 3
    s: 11
    sigma: 0.5
    shape: [0.3, 2^2.5]
    departures:
      - { use: sojourns, shape: $shape }
      - { use: ar1, rho: 2^-0.5 }
      - { use: outliers, share: 0.02, size: 10^0.7 }
      - { use: drift, sd: 10^-2.5 }
      - { use: filter, width: 3 }
  - name: fixed
    n: 1001
    m: 3
    s: 3
    sigma: 1
    departures: [{ use: fixed-path, states: [1, 3, 2], from: [1, 25%, 60%] }]

methods:
  - qats
  - viterbi
  - pmap
  - { use: qats, name: qats-fitted, assume: fitted }
  - { use: pmap, name: pmap-fitted, assume: fitted }

measures:
  [
    d0.5,
    d1,
    d3,
    dinf,
    log_probability,
    log_probability_gap,
    possible,
    segment_error,
    hausdorff,
    f1,
    covering,
    adjusted_rand,
  ]
