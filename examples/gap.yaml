# yaml-language-server: $schema=../experiments/experiment.schema.json
description: How close may two levels be before the decoders lose them?

grid: { n: 10001, s: 11, sigma: 1, gap: [0.125, 0.25, 0.5, 1, 2] }
model: { means: [0, $gap] }
methods: [qats, viterbi, pmap]
