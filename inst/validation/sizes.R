# The size of each approximate or invalid method at the level 0.01, as rv_catalog() gives it.
# Rscript inst/validation/sizes.R inst/validation/sizes.csv

library(rarescore)
source(system.file("validation", "size-design.R", package = "rarescore"))
options(cli.progress_show_after = Inf)
set.seed(1)

catalog <- rarescore:::catalog_statuses()
catalog <- catalog[catalog$status %in% c("approximate", "invalid"), c("test", "trait", "method")]
draws <- function(method) if (method == "perturbation") 499 else 2000
studies <- 10
sets <- 1000
rejected <- rowSums(replicate(studies, count_rejections(catalog, sets, 0.01, draws)))
catalog$sets <- studies * sets
catalog$size <- round(rejected / catalog$sets / 0.01, 2)
utils::write.csv(catalog, commandArgs(TRUE)[1], row.names = FALSE, quote = FALSE)
