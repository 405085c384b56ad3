# The size of `rank_normal = TRUE` on a trait with many equal values. Carriers are commoner at high
# values of a covariate x, which has no effect; cohort-variance.R has one that does. From the top of
# a checkout:
#
#   Rscript inst/validation/flaw-tied-ranks.R inst/validation/flaw-tied-ranks.csv

source("inst/validation/carrier-sets.R")

n <- 2000
mostly_zero <- function(share) ifelse(runif(n) < share, 0, rexp(n))
detected <- function(share) exp(pmax(rnorm(n), qnorm(share)))
traits <- list(
  "80% zeros" = function(x) mostly_zero(0.8),
  "40% zeros" = function(x) mostly_zero(0.4),
  "15% at a detection limit" = function(x) detected(0.15),
  "5% at a detection limit" = function(x) detected(0.05),
  "2% at a detection limit, which is not taken as heavy" = function(x) detected(0.02),
  "a scale of 4 points" = function(x) sample(4, n, TRUE, 4:1)
)

write_flaws(lapply(names(traits), function(setting) {
  scans <- replicate(40, simplify = FALSE, {
    x <- rnorm(n)
    people <- data.frame(x, y = traits[[setting]](x))
    null <- suppressMessages(rv_null(y ~ x, people, rank_normal = TRUE))
    scan_sets(carrier_sets(1500, c(2, 3, 7), exp(x)), null, c("burden", "skat"), resamples = 999)
  })
  size_rows("tied ranks", setting, scans)
}))
