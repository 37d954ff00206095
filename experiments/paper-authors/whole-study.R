# For `bench --peer` alone: the time per replicate of the package's own study, which draws its own data from the model
# and runs all three decoders. It decodes nothing of ours, so the path that it returns means nothing.
source("package.R")

defaults <- list(replicates = 1)

prepare <- function(problem) problem

decode <- function(problem, options) {
  start <- Sys.time()
  with(problem, QATS::compare_norm(
    length(y), m, initial, transition, means, sds, 3, 3, FALSE, n_rep = 1, n_sim = options$replicates
  ))
  list(path = rep(1, length(problem$y)), seconds = (Sys.time() - start) / options$replicates)
}
