# Section 2.4 of the paper says that tuning QATS has little impact on its speed and precision, and shows no numbers.
# Each variant here changes one option, and decodes the same data as QATS with the paper's choices.
description: What each option of QATS costs in time and gains in accuracy.
seed: 1
replicates: 450

grid:
  n: 100001
  m: [2, 5]
  s: [51, 201, 1001]
  sigma: [0.1, 1]

methods:
  - qats # seeds: 3, step: 0.5, minWindow: 3, maxAlternations: 20, rotate: false
  # How many starting points the search for three segments tries.
  - { use: qats, name: seeds-1, seeds: 1 }
  - { use: qats, name: seeds-7, seeds: 7 }
  # Where optimistic search places its next probe.
  - { use: qats, name: step-0.25, step: 0.25 }
  - { use: qats, name: step-0.75, step: 0.75 }
  # The width from which a search scans every position.
  - { use: qats, name: window-6, minWindow: 6 }
  - { use: qats, name: window-20, minWindow: 20 }
  # How often the search may turn from one change point to the other.
  - { use: qats, name: alternations-2, maxAlternations: 2 }
  - { use: qats, name: alternations-50, maxAlternations: 50 }
  # The rotated scores of appendix B.
  - { use: qats, name: rotated, rotate: true }

# "Little impact" is read as within a factor of 1.5. Errors are compared by their means, because an overlooked
# segment is rare and large, and a median would not show it.
claims:
  - heading: The four options that the paper names
    statement: The number of seeds has little effect on time
    paper: little impact
    statistic: median(seconds / seconds(qats))
    where: { method: [seeds-1, seeds-7] }
    bound: 0.67 to 1.5
  - statement: The number of seeds has little effect on error
    paper: little impact
    statistic: mean(d0) / mean(d0(qats))
    where: { method: [seeds-1, seeds-7] }
    bound: 0.67 to 1.5

  - statement: The step has little effect on time
    paper: little impact
    statistic: median(seconds / seconds(qats))
    where: { method: [step-0.25, step-0.75] }
    bound: 0.67 to 1.5
  - statement: The step has little effect on error
    paper: little impact
    statistic: mean(d0) / mean(d0(qats))
    where: { method: [step-0.25, step-0.75] }
    bound: 0.67 to 1.5

  - statement: The smallest window has little effect on time
    paper: little impact
    statistic: median(seconds / seconds(qats))
    where: { method: [window-6, window-20] }
    bound: 0.67 to 1.5
  - statement: The smallest window has little effect on error
    paper: little impact
    statistic: mean(d0) / mean(d0(qats))
    where: { method: [window-6, window-20] }
    bound: 0.67 to 1.5

  - statement: The limit on alternations has little effect on time
    paper: little impact
    statistic: median(seconds / seconds(qats))
    where: { method: [alternations-2, alternations-50] }
    bound: 0.67 to 1.5
  - statement: The limit on alternations has little effect on error
    paper: little impact
    statistic: mean(d0) / mean(d0(qats))
    where: { method: [alternations-2, alternations-50] }
    bound: 0.67 to 1.5

  # The paper says of rotation only that it may be desirable, and does not count it among those options.
  - heading: Our findings on rotation
    statement: Time with rotation over time without
    statistic: median(seconds / seconds(qats))
    where: { method: rotated }
    bound: none
  - statement: Mean error with rotation over that without
    statistic: mean(d0) / mean(d0(qats))
    where: { method: rotated }
    bound: none
