# Recomputes our side of a paper, or only the jobs whose names match a pattern, and stores it.
#
#   Rscript inst/papers/reproduce.R pan-2014 inst/papers/reproduced ["^S6"]

source(system.file("papers", "jobs.R", package = "rarescore"))
do.call(store_paper, as.list(commandArgs(trailingOnly = TRUE)))
