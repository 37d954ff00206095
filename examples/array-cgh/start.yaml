# The model from which the paper's authors start their fit: a loss, the normal copy number, and a gain.
# A loss never borders on a gain, and Baum–Welch keeps those two zeros.
transition:
  - [0.99, 0.01, 0]
  - [0.01, 0.98, 0.01]
  - [0, 0.01, 0.99]
means: [-0.4, 0, 0.4]
sds: [0.1, 0.1, 0.1]
