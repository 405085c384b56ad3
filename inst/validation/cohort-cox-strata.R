# The size of `auto` in a Cox model with strata of tens, by mid-p-values. It takes two minutes.
#
#   Rscript inst/validation/cohort-cox-strata.R inst/validation/cohort-cox-strata.csv [TRAITS]
#
# There are 100 traits unless TRAITS says otherwise, and each has 1,000 null sets.

source("inst/validation/cohort-sizes.R")

samples <- 4000

# Strata differ in their hazards, and in their covariate and so their carriers. Onsets are Weibull,
# and censoring is uniform. With `visits`, an onset is known only to be within one of that many
# spans, which no Cox model describes exactly.
onsets <- function(size, events, visits = NULL) {
  function(people) {
    people$stratum <- ceiling(rank(people$x + stats::rnorm(samples)) / size)
    hazard <- exp(0.7 * people$x + 0.5 * people$ancestry + stats::rnorm(samples)[people$stratum])
    onset <- sqrt(stats::rexp(samples, hazard))
    censoring <- stats::runif(samples)
    censoring <- censoring * stats::quantile(onset / censoring, events)
    people$time <- pmin(onset, censoring)
    if (!is.null(visits)) people$time <- ceiling(visits * rank(people$time) / samples)
    people$event <- onset < censoring
    rv_null(Surv(time, event) ~ x + ancestry + strata(stratum), people)
  }
}

write_flaws(list(design_sizes("Cox strata", list(
  "strata of 10, 80% events" = onsets(10, 0.8), "strata of 20, 5% events" = onsets(20, 0.05),
  "strata of 20, 50% events at 10 visits" = onsets(20, 0.5, 10),
  "strata of 50, 30% events" = onsets(50, 0.3), "strata of 200, 80% events" = onsets(200, 0.8)
), samples)))
