# The papers' recipes, step by step and with dense matrices.

reference_haplotypes <- function(count, frequency, rho = 0, correlation = "ar1") {
  distance <- abs(outer(seq_along(frequency), seq_along(frequency), `-`))
  matrix <- if (correlation == "ar1") rho^distance else ifelse(distance == 0, 1, rho)
  latent <- matrix(stats::rnorm(count * length(frequency)), count) %*% chol(matrix)
  1 * (latent > rep(stats::qnorm(1 - frequency), each = count))
}

reference_genotypes <- function(count, ...) {
  reference_haplotypes(count, ...) + reference_haplotypes(count, ...)
}

dense_study <- function(..., seed = 1) {
  study <- rv_simulate(rv_design(...), seed)
  study$genotypes <- as.matrix(study$genotypes)
  study
}

# A chi-square test that the rows of two matrices have one distribution. Rare rows are pooled.
expect_same_patterns <- function(actual, expected) {
  both <- rbind(actual, expected)
  pattern <- drop(both %*% 3^(seq_len(ncol(both)) - 1)) + 1
  pattern[tabulate(pattern)[pattern] < 30] <- 0
  counts <- table(rep(1:2, c(nrow(actual), nrow(expected))), pattern)
  testthat::expect_gt(suppressWarnings(stats::chisq.test(counts))$p.value, 0.001)
}

expect_share <- function(actual, expected, count) {
  testthat::expect_lt(max(abs(actual - expected) / sqrt(expected * (1 - expected) / count)), 4)
}

# Sets of four neighbouring variants, in a study where none has an effect.
null_scan_study <- function(sets = 10, cases = NA, covariates = TRUE, n = 300, carriers = 6) {
  study <- simulate_study(n, rep(carriers, 4 * sets), cases, covariates)
  study$sets <- split(seq_len(4 * sets), sprintf("G%02d", rep(seq_len(sets), each = 4)))
  study
}

scan_study <- function(study, tests = "burden", method = "asymptotic", ...) {
  rv_scan(study$g, study$null, study$sets, tests, method, max_maf = 0.5, threads = 1, ...)
}

adjust_study <- function(result, study, correction, ..., method = "asymptotic", seed = 1) {
  rv_adjust(
    result, correction, study$g, study$null, study$sets, ...,
    method = method, seed = seed, threads = 1
  )
}
