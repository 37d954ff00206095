# What the methods in this folder share. They only call the authors' package, which is no part of qats-lab.
if (!requireNamespace("QATS", quietly = TRUE)) {
  stop("The authors' R package QATS is not installed. Get it from https://github.com/AlexandreMoesching/QATS.")
}

# The package makes one input for all three decoders, so each is charged the whole of it.
prepare <- function(problem) {
  if (is.null(problem$sds) || length(problem$regimes) > 1) {
    stop("This method needs normal emissions and one transition matrix.")
  }
  QATS::set.par(problem$y, problem$initial, problem$transition, "normal", list(mu = problem$means, sigma = problem$sds))
}

defaults <- list()
