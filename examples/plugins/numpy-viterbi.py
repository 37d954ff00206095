"""A method in Python: Viterbi's algorithm on NumPy (Debian: python3-numpy). It suits any model, changing or not."""

import numpy as np

defaults = {}


def prepare(problem, options):
    starts = [regime.start for regime in problem.regimes]
    governing = np.searchsorted(starts, np.arange(len(problem.y)), side="right") - 1
    with np.errstate(divide="ignore"):
        log_initial = np.log(problem.initial)
    return log_initial, [problem.regimes[index].log_matrix for index in governing], problem.log_densities()


def decode(prepared, options):
    log_initial, log_matrices, densities = prepared
    n, m = densities.shape
    came_from = np.zeros((n, m), dtype=np.uint8)
    best = log_initial + densities[0]
    for k in range(1, n):
        scores = best[:, None] + log_matrices[k]  # a row for each state left
        came_from[k] = scores.argmax(axis=0)
        best = scores.max(axis=0) + densities[k]

    path = np.empty(n, dtype=np.uint8)
    path[-1] = best.argmax()
    for k in range(n - 1, 0, -1):
        path[k - 1] = came_from[k, path[k]]
    return path
