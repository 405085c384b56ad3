# The far-tail estimator against known answers from 1e-6 to 1e-20. It takes a few minutes.
# Rscript inst/validation/far-tail.R [table.csv]

library(rarescore)
source(system.file("validation", "far-tail-cases.R", package = "rarescore"))
options(cli.progress_show_after = Inf)
set.seed(1)

designs <- list(
  list("halves, burden", c(24, 36), exact_case, "burden"),
  list("halves, SKAT", c(20, 30, 40), exact_case, "skat"),
  list("halves, SPU(3)", c(26, 36), exact_case, rv_spu(3)),
  list("halves, SPU(Inf)", c(26, 36), exact_case, rv_spu(Inf)),
  list("enumerated aSPU", c(20, 20, 21, 22), exact_case, "aspu"),
  list("enumerated SKAT-O", c(20, 22), exact_case, "skato"),
  list("hypergeometric", c(50, 200, 600, 2000), counted_case, "carrier"),
  list("bootstrap, closed form", c(60, 300, 2000), counted_case, "bootstrap"),
  list("permutation, hypergeometric", c(40, 200), counted_case, "permutation"),
  list("permutation, Wilcoxon", c(20, 50), ranked_case),
  list("convolved SKAT", c(60, 200, 600, 2000), convolved_case),
  list("Gaussian burden", c(100, 1000), gaussian_case, "burden"),
  list("Gaussian SKAT", c(40, 300, 2000), gaussian_case, "skat"),
  list("Gaussian SKAT-O", c(40, 300, 2000), gaussian_case, "skato")
)

run_case <- function(design, carriers, pattern) {
  for (attempt in 1:3) {
    make <- do.call(design[[3]], c(list(carriers, pattern), design[-(1:3)]))
    case <- case_near(make, stats::runif(1, 6.5, 19.5))
    if (!is.null(case)) break
  }
  if (is.null(case)) {
    return(NULL)
  }
  time <- system.time(result <- rv_test(case$g, case$null, case$test, case$method), gcFirst = FALSE)
  data.frame(
    design = design[[1]], carriers, pattern, truth = case$truth,
    ratio = result$p_value / case$truth,
    error = result$p_error / result$p_value, z = (result$p_value - case$truth) / result$p_error,
    method = result$method, draws = result$resamples, seconds = time[["elapsed"]]
  )
}

results <- do.call(rbind, lapply(designs, function(design) {
  grid <- expand.grid(
    carriers = design[[2]], pattern = c("one", "many", "opposite"), stringsAsFactors = FALSE
  )
  do.call(rbind, Map(run_case, list(design), grid$carriers, grid$pattern))
}))
if (length(commandArgs(TRUE)) > 0) {
  utils::write.csv(results, commandArgs(TRUE)[1], row.names = FALSE)
}

describe <- function(rows) {
  data.frame(
    cases = nrow(rows), within_1.25 = mean(abs(log(rows$ratio)) < log(1.25)),
    lowest = min(rows$ratio), highest = max(rows$ratio), mean_ratio = mean(rows$ratio),
    within_2_errors = mean(abs(rows$z) < 2), median_seconds = stats::median(rows$seconds)
  )
}
groups <- c(split(results, factor(results$design, unique(results$design))), list(all = results))
print(do.call(rbind, lapply(groups, describe)), digits = 3, width = 120)
