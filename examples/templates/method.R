# A method for qats-lab, to be named by its path under `methods:`. See docs/plugins.md.
# This one takes the likeliest state at each position, with a bonus for staying in the state before.

# Every option, with its default.
defaults <- list(bonus = 2)

# Its time is `prepare_seconds`. Without this function, decode is given the problem itself.
# The problem also has y, m, initial, transition, and the emission's parameters, such as means and sds.
prepare <- function(problem, options) {
  problem$log_densities() # n rows and m columns
}

# Its time is `seconds`. It returns a state from 1 to m for each position, or list(change_points = ...).
decode <- function(densities, options) {
  path <- integer(nrow(densities))
  for (k in seq_along(path)) {
    scores <- densities[k, ]
    if (k > 1) scores[path[k - 1]] <- scores[path[k - 1]] + options$bonus
    path[k] <- which.max(scores)
  }
  path
}
