# yaml-language-server: $schema=../experiments/experiment.schema.json
description: What each option of QATS costs in time and gains in accuracy, as a curve.

replicates: 100

# Each grid sweeps one option. All of them decode the same data, since no model uses their keys.
grid:
  - {
      name: seeds,
      <<: &data { n: 100001, m: 2, s: 201, sigma: 1 },
      seeds: [1, 2, 3, 5, 7, 15],
      methods: [qats, by-seeds],
    }
  - { name: step, <<: *data, step: [0.1, 0.25, 0.5, 0.75, 0.9], methods: [qats, by-step] }
  - { name: window, <<: *data, window: [2, 3, 6, 20, 100], methods: [qats, by-window] }

methods:
  - qats # with the paper's choices, for comparison
  - { use: qats, name: by-seeds, seeds: $seeds }
  - { use: qats, name: by-step, step: $step }
  - { use: qats, name: by-window, minWindow: $window }

claims:
  - statement: From three seeds on, more of them change the mean error by less than half
    statistic: mean(d0(by-seeds)) / mean(d0(by-seeds, seeds = 3))
    where: { seeds: above 3 }
    bound: 0.5 to 1.5
