# The authors' Viterbi. Its time is that of one run, as their C++ measures it.
source("package.R")

decode <- function(prepared) {
  found <- QATS::Viterbi.CPP(prepared, n.rep = 1)
  list(path = found$xx, seconds = found$time)
}
