# Null studies of two ancestries, and the sizes that they give, for cohort-counts.R and
# cohort-cox-strata.R.

source("inst/validation/carrier-sets.R")

cohort_tests <- c("burden", "skat", "skato", "aspu")

trait_count <- function() as.integer(c(commandArgs(TRUE)[-1], 100)[1])

# A quarter are of the second ancestry.
cohort_people <- function(samples) {
  data.frame(x = stats::rnorm(samples), ancestry = rep_len(c(0, 0, 0, 1), samples))
}

# Sets of eight variants and 25 carriers. Each set is private to one ancestry, and its carriers are
# commoner where `x` is high.
private_sets <- function(count, people) {
  parts <- lapply(0:1, function(ancestry) {
    odds <- exp(0.7 * people$x) * (people$ancestry == ancestry)
    carrier_sets(count / 2, c(1, 1, 1, 2, 2, 3, 5, 10), odds)$g
  })
  list(g = do.call(cbind, parts), sets = split(seq_len(8 * count), rep(seq_len(count), each = 8)))
}

# The p-values of `traits` null studies with 1,000 sets each. `fit` makes a null model from people.
null_scans <- function(fit, samples, traits) {
  control <- rv_control(smallest_p = 5e-5, relative_error = 0.3, max_resamples = 2e5)
  lapply(seq_len(traits), function(trait) {
    people <- cohort_people(samples)
    null <- suppressMessages(suppressWarnings(fit(people)))
    study <- private_sets(1000, people)
    rows <- scan_sets(study, null, cohort_tests, seed = trait, control = control)
    rows[c("test", "p_value", "p_mid")]
  })
}

cohort_sizes <- function(design, setting, scans, column = "p_mid", levels = c(0.01, 0.001, 1e-4)) {
  rows <- size_rows(design, setting, scans, column, levels)
  names(rows)[1] <- "design"
  message(design, ", ", setting, ": ", toString(rows$value))
  rows
}

# The sizes of a design whose traits are shared among the named `fits`: for each, and over all. The
# setting "whole p-value" shows what counting ties in full costs.
design_sizes <- function(design, fits, samples) {
  traits <- ceiling(trait_count() / length(fits))
  scans <- list()
  rows <- NULL
  for (setting in names(fits)) {
    own <- null_scans(fits[[setting]], samples, traits)
    rows <- rbind(rows, cohort_sizes(design, setting, own, levels = c(0.01, 0.001)))
    scans <- c(scans, own)
  }
  rbind(
    cohort_sizes(design, "all", scans), cohort_sizes(design, "whole p-value", scans, "p_value"),
    rows
  )
}
