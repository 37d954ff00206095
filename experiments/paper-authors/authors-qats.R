# The authors' QATS, with the options of section 4.3. Its time is that of one run, as their C++ measures it.
source("package.R")

decode <- function(prepared) {
  found <- QATS::QATS.CPP(prepared, list(n.seeds = 3L, d0 = 3L, rotate = FALSE, n.rep = 1L))
  list(path = found$xx, seconds = found$time)
}
