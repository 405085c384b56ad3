# One whole analysis of many traits, for phenome.R to run as a process. Prints its peak resident
# megabytes, which it takes from Linux's /proc.
# Rscript phenome-scan.R PREFIX PHENOTYPES THREADS MASKS|none TRAIT...

library(rarescore)
arguments <- commandArgs(TRUE)
in_cohort <- function(extension) paste0(arguments[1], extension)
traits <- arguments[-(1:4)]
nulls <- rv_nulls(stats::reformulate(c("age", "sex", paste0("PC", 1:10))), arguments[2], traits)
paths <- rv_scan(
  in_cohort(".bed"), nulls, in_cohort(".sets"), c("burden", "skat", "skato"),
  masks = if (arguments[4] != "none") arguments[4], seed = 1, threads = as.integer(arguments[3]),
  output = tempfile()
)
stopifnot(identical(names(paths), traits))
peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
cat(as.numeric(gsub("[^0-9]", "", peak)) / 1024)
