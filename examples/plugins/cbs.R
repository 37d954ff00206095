# A method in R: circular binary segmentation, from Bioconductor's DNAcopy (Debian: r-bioc-dnacopy).
# It knows nothing of the model, and returns change points. Its permutation tests draw from R's seeded generator.
library(DNAcopy)

defaults <- list(alpha = 0.01)

prepare <- function(problem, options) {
  CNA(problem$y, chrom = rep(1, length(problem$y)), maploc = seq_along(problem$y), data.type = "logratio")
}

decode <- function(prepared, options) {
  segments <- segment(prepared, alpha = options$alpha, verbose = 0)$output
  list(change_points = segments$loc.start[-1])
}
