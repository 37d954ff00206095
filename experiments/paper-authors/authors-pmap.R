# The authors' PMAP. Its time is that of one run, as their C++ measures it.
source("package.R")

decode <- function(prepared) {
  found <- QATS::PMAP.CPP(prepared, n.rep = 1)
  list(path = found$xx, seconds = found$time)
}
