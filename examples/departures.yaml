# yaml-language-server: $schema=../experiments/experiment.schema.json
description: Data that depart from the model that the methods are told, in each of the built-in ways and by a plug-in.

replicates: 30

grid:
  # Sojourns that are more alike than geometric ones.
  - { name: regular, n: 5001, m: 2, s: 11, sigma: 1, departures: { use: sojourns, shape: 5 } }

  # One signal for all replicates: a step up after a quarter of the series, and down again halfway.
  - {
      name: step,
      n: 5001,
      m: 2,
      s: 3,
      sigma: 1,
      departures: { use: fixed-path, states: [1, 2, 1], from: [1, 25%, 50%] },
    }

  # Any option can be swept.
  - {
      name: correlated,
      n: 5001,
      m: 2,
      s: 11,
      sigma: 1,
      rho: [0, 0.4, 0.8],
      departures: { use: ar1, rho: $rho },
    }

  - { name: spikes, n: 5001, m: 2, s: 11, sigma: 1, departures: { use: outliers, share: 0.01, size: 10 } }

  - { name: wandering, n: 5001, m: 2, s: 11, sigma: 1, departures: { use: drift, sd: 0.003 } }

  # They act in the order listed: spikes, blurred by an amplifier.
  - { name: amplifier, n: 5001, m: 2, s: 11, sigma: 1, departures: [outliers, { use: filter, width: 5 }] }

  - { name: gaps, n: 5001, m: 2, s: 11, sigma: 1, departures: { use: ./plugins/dropouts.ts, length: 200 } }

methods: [qats, viterbi, pmap]

measures: [f1]
