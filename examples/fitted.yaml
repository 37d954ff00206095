# yaml-language-server: $schema=../experiments/experiment.schema.json
description: What does it cost not to know the model? Fitted decoders, and a method that finds change points alone.

replicates: 30
model: { means: [2, 0, 1] }
grid: { n: 5001, s: [11, 31, 101], sigma: 0.5 }

methods:
  - viterbi
  - { use: viterbi, name: viterbi-fitted, assume: fitted }
  - { use: qats, name: qats-fitted, assume: fitted }
  - ./plugins/binary-segmentation.ts

measures: [{ use: f1, margin: 10 }, covering, adjusted_rand]
