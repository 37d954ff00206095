# The paper's data follow the model, and its decoders know that model. Here the data depart from it in one way at a
# time, from not at all to badly, or come from a chain that is unlike the paper's. See docs/scenarios.md.
description: >-
  On which data can QATS be trusted? The data depart from the model, or have rare visits or a cycle, with the chance "rate" of
  a visit or a step. The methods are told the model, or with fitted = true get one that is fitted to the data.
seed: 1
replicates: 200

grid:
  # The paper's model, with segments of 500 positions on average.
  - name: uneven sojourns
    n: 10001
    m: 3
    s: 21
    sigma: 1
    shape: [0.1, 0.3, 1, 10]
    fitted: [false, true]
    departures: { use: sojourns, shape: $shape }

  - name: correlated noise
    n: 10001
    m: 3
    s: 21
    sigma: 1
    rho: [0, 0.2, 0.4, 0.6, 0.8]
    fitted: [false, true]
    departures: { use: ar1, rho: $rho }

  - name: outliers
    n: 10001
    m: 3
    s: 21
    sigma: 1
    share: [0.0001, 0.001, 0.01, 0.1]
    fitted: [false, true]
    departures: { use: outliers, share: $share, size: 10 }

  # By the end of the series the baseline has moved by about 100 times `step`, and neighbouring means lie 1 apart.
  - name: drift
    n: 10001
    m: 3
    s: 21
    sigma: 1
    step: [0.0003, 0.001, 0.003, 0.01]
    fitted: [false, true]
    departures: { use: drift, sd: $step }

  - name: filter
    n: 10001
    m: 3
    s: 21
    sigma: 1
    width: [1, 3, 10, 30, 100]
    fitted: [false, true]
    departures: { use: filter, width: $width }

  # One bump on a flat series. Whether QATS meets a short one also depends on where it lies, which is not swept.
  - name: one bump
    n: 10001
    m: 2
    s: 3
    sigma: 1
    length: [30, 100, 300, 1000, 3000]
    fitted: [false, true]
    departures: { use: fixed-path, states: [1, 2, 1], from: [1, 4001, 4001 + $length] }

  # The data follow these three models. `rate` is the chance of entering a visit, or of moving on in the cycle.
  - name: bursts
    n: 100001
    rate: [0.0001, 0.001, 0.01, 0.1]
    fitted: [false, true]
    model:
      initial: [1, 0]
      transition: [[1 - $rate, $rate], [0.1, 0.9]]
      means: [0, 3]
      sds: 1

  - name: losses and gains
    n: 100001
    rate: [0.00002, 0.0002, 0.002, 0.02]
    fitted: [false, true]
    model:
      initial: [0, 1, 0]
      transition: [[0.98, 0.02, 0], [$rate, 1 - 2 * $rate, $rate], [0, 0.02, 0.98]]
      means: [-0.5, 0, 0.5]
      sds: 0.15

  - name: cycle
    n: 10001
    rate: [0.00005, 0.0002, 0.001, 0.005]
    fitted: [false, true]
    model:
      transition: [[1 - $rate, $rate, 0], [0, 1 - $rate, $rate], [$rate, 0, 1 - $rate]]
      means: [1, 2, 3]
      sds: 0.3

methods:
  - { use: qats, assume: { fitted: $fitted } }
  - { use: viterbi, assume: { fitted: $fitted } }
  - { use: pmap, assume: { fitted: $fitted } }
  - { use: coarse-viterbi, assume: { fitted: $fitted } }

# d₀ hardly notices a short segment that is lost, and F₁ does. At σ = 1 no method can place a change within 5 positions
# every time, so the margin is wider.
measures: [{ use: f1, margin: 20 }, covering]

# 0.015 is the bound with which the study `paper` tests the paper's "at most about 1% more".
claims:
  - heading: Data that depart from the model
    statement: Told the model, QATS misclassifies at most about 1% more than Viterbi, however the data depart from it
    statistic: median(d0(qats) - d0(viterbi))
    where: { scenario: [uneven sojourns, correlated noise, outliers, drift, filter], fitted: false }
    bound: at most 0.015
  - statement: The same holds with a fitted model
    statistic: median(d0(qats) - d0(viterbi))
    where: { scenario: [uneven sojourns, correlated noise, outliers, drift, filter], fitted: true }
    bound: at most 0.015
  - statement: Where the model is right, fitting it costs each method at most 0.5% of the positions
    statistic: median(d0(fitted = true) - d0)
    where: { scenario: correlated noise, rho: 0, fitted: false }
    bound: at most 0.005
  - statement: Under strongly correlated noise, every method that is told the model finds over 1.5 times the true segments
    statistic: median(segments / true_segments)
    where: { scenario: correlated noise, rho: 0.8, fitted: false }
    bound: above 1.5
  - statement: With 1% of outliers or more, QATS is misled less than Viterbi, and has the better change points
    statistic: median(f1(qats) - f1(viterbi))
    where: { scenario: outliers, share: at least 0.01, fitted: false }
    bound: above 0
  - statement: QATS finds a single bump of 3% of the series or more as well as Viterbi does
    statistic: mean(f1(viterbi) - f1(qats))
    where: { scenario: one bump, length: at least 300, fitted: false }
    bound: at most 0.05
  - heading: Chains that are unlike the paper's
    statement: Of rare bursts, losses and gains, QATS finds less than half of what Viterbi finds
    statistic: median(segments(qats) / segments(viterbi))
    where: { scenario: [bursts, losses and gains], rate: 0.0001 to 0.001 }
    bound: below 0.5
  - statement: When such visits fill half of the series or more, QATS again misclassifies at most about 1% more than Viterbi
    statistic: median(d0(qats) - d0(viterbi))
    where: { scenario: [bursts, losses and gains], rate: at least 0.02 }
    bound: at most 0.015
  - statement: On a cycle of ten segments or more, QATS misclassifies over a quarter of the positions
    statistic: median(d0(qats))
    where: { scenario: cycle, rate: at least 0.001, fitted: false }
    bound: above 0.25
  - statement: On the three hard chains, coarse-to-fine Viterbi finds the change points about as well as Viterbi
    statistic: median(f1(viterbi) - f1(coarse-viterbi))
    where: { scenario: [bursts, losses and gains, cycle] }
    bound: at most 0.05

  # These have no bound, since they were chosen with the results in view.
  - heading: What a fit changes
    statement: Under correlated noise or outliers, fitting the model raises Viterbi's d₀ by
    statistic: median(d0(fitted = true) - d0)
    where: { scenario: [correlated noise, outliers], fitted: false, method: viterbi }
    bound: none
  - statement: On the fastest cycle, QATS with a fitted model has a d₀ of
    statistic: median(d0(qats))
    where: { scenario: cycle, rate: 0.005, fitted: true }
    bound: none

figures:
  - {
      name: sojourns,
      title: Uneven sojourns,
      x: shape,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: uneven sojourns },
    }
  - {
      name: correlated-noise,
      title: Correlated noise,
      x: rho,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: correlated noise },
    }
  - {
      name: outliers,
      title: Outliers of ten times the noise,
      x: share,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: outliers },
    }
  - {
      name: drift,
      title: A drifting baseline,
      x: step,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: drift },
    }
  - {
      name: filter,
      title: A moving average,
      x: width,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: filter },
    }
  - {
      name: one-bump,
      title: One bump on a flat series,
      x: length,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: one bump },
    }
  - {
      name: bursts,
      title: Rare bursts,
      x: rate,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: bursts },
    }
  - {
      name: losses-and-gains,
      title: Rare losses and gains,
      x: rate,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: losses and gains },
    }
  - {
      name: cycle,
      title: A cycle of three states,
      x: rate,
      y: [d0, f1],
      colour: method,
      columns: fitted,
      summary: mean,
      where: { scenario: cycle },
    }
