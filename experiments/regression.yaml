# The project's own gate: `qats-lab check regression`, and with `--against main` for speed. See docs/ci.md.
# The settings are few, and chosen so that each route through the decoders is taken.
description: Guards the accuracy, work and speed of every built-in method.
seed: 1
replicates: 100

grid:
  # Short series, where the cost of a call matters.
  - { n: 2001, m: 3, s: 21, sigma: 1 }
  # Two states have kernels of their own, and more states the O(m) steps.
  - { n: 100001, m: [2, 10], s: 101, sigma: 1 }
  # An uneven matrix with zeros takes the general kernels.
  - name: uneven
    n: 20001
    model:
      transition: [[0.997, 0.003, 0], [0.001, 0.995, 0.004], [0.002, 0, 0.998]]
      means: [0, 1, 2.5]
      sds: [0.8, 1, 1.2]

methods:
  - qats
  - viterbi
  - pmap
  - coarse-viterbi
  - { use: hybrid, upTo: { m: 3 } }
  - { use: smap, upTo: { n: 20001 } }
  # These three stand for the paper's costs.
  - { use: qats, name: qats-textbook, implementation: textbook, upTo: { n: 2001 } }
  - { use: viterbi, name: viterbi-textbook, implementation: textbook, upTo: { n: 2001 } }
  - { use: pmap, name: pmap-textbook, implementation: textbook, upTo: { n: 2001 } }
