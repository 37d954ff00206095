# yaml-language-server: $schema=../experiments/experiment.schema.json
description: Six scenarios outside the paper's family.

replicates: 30

grid:
  # Counts, on the paper's chain.
  - name: counts
    model: { emission: poisson, rates: [2, 5] }
    n: 10001
    s: [3, 11, 101]

  # A cycle 1 → 2 → 3 → 1, seen through three noisy symbols, also under misspecification.
  - name: cycle
    model:
      initial: [1, 0, 0]
      transition: [[0.995, 0.005, 0], [0, 0.995, 0.005], [0.005, 0, 0.995]]
      emission: categorical
      probabilities: [[0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]]
    n: [1001, 10001]
    nu: [1, 5]

  # Switches become twenty times as frequent halfway through.
  - name: calm then busy
    model:
      transition:
        - { from: 1, matrix: [[0.999, 0.001], [0.001, 0.999]] }
        - { from: 50%, matrix: [[0.98, 0.02], [0.02, 0.98]] }
    n: [1001, 10001]
    sigma: 1

  # Rare bursts, most of which QATS misses.
  - name: bursts
    model: { transition: [[0.999, 0.001], [0.1, 0.9]], means: [0, 3], sds: 1 }
    n: 10001

  # Rare losses and gains, as of copy number.
  - name: losses and gains
    model:
      transition: [[0.98, 0.02, 0], [0.0002, 0.9996, 0.0002], [0, 0.02, 0.98]]
      means: [-0.5, 0, 0.5]
    n: 10001
    sigma: 0.15

  # Heavy tails.
  - name: outliers
    emission: student-t
    n: 10001
    m: 2
    s: 11
    sigma: 1
    df: [2, 5]

methods: [qats, viterbi, pmap]

measures: [hausdorff, possible]
