# The size of `auto` for counts, by mid-p-values. It takes about six minutes.
#
#   Rscript inst/validation/cohort-counts.R inst/validation/cohort-counts.csv [TRAITS]
#
# Each design has 100 traits unless TRAITS says otherwise, and each trait 1,000 null sets.

source("inst/validation/cohort-sizes.R")

samples <- 4000

# The laws of a person's rate over the mean that the covariates give.
rates <- list(
  even = function(samples) 1,
  gamma = function(samples) stats::rgamma(samples, 1, 1),
  log_normal = function(samples) stats::rlnorm(samples, -0.32, 0.8),
  zeros = function(samples) stats::rgamma(samples, 4, 4) * stats::rbinom(samples, 1, 0.8) / 0.8
)

counts <- function(family, rate, mean) {
  function(people) {
    samples <- nrow(people)
    people$years <- stats::runif(samples, 1, 3)
    expected <- people$years * exp(0.7 * people$x + 0.5 * people$ancestry)
    expected <- mean * expected / base::mean(expected)
    people$y <- stats::rpois(samples, expected * rates[[rate]](samples))
    rv_null(y ~ x + ancestry + offset(log(years)), people, family)
  }
}

# Among 4,000 samples, one person with an extreme count is in dozens of sets, whose rejections then
# come together. Among 40,000 the sets are nearly independent.
large_study_sizes <- function() {
  set.seed(2)
  scans <- null_scans(counts("poisson", "even", 0.2), 40000, trait_count())
  cohort_sizes("poisson", "mean 0.2, 40,000 samples", scans)
}

write_flaws(list(
  design_sizes("poisson", list(
    "mean 0.2" = counts("poisson", "even", 0.2), "mean 5" = counts("poisson", "even", 5)
  ), samples),
  design_sizes("negbin", list(
    "gamma rates, mean 2" = counts("negbin", "gamma", 2),
    "log-normal rates, mean 0.3" = counts("negbin", "log_normal", 0.3),
    "log-normal rates, mean 10" = counts("negbin", "log_normal", 10),
    "20% extra zeros, mean 3" = counts("negbin", "zeros", 3)
  ), samples),
  large_study_sizes()
))
