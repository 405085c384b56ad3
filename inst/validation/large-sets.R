# The size of `auto` where it takes its shortcuts: sets of some hundreds of carriers in 20,000
# people.
#
#   Rscript inst/validation/large-sets.R inst/validation/large-sets.csv
#
# A fifth of the people have a second ancestry, which only a noisy component marks, and each variant
# is private to one. No trait comes from the model that is fitted to it.

source("inst/validation/carrier-sets.R")

samples <- 2e4
is_minor <- seq_len(samples) <= samples / 5

private_sets <- function(count) {
  minor <- carrier_sets(count, c(1, 1, 2, 5, 120), 1 * is_minor)$g
  major <- carrier_sets(count, c(1, 1, 1, 3, 10, 80), 1 * !is_minor)$g
  set <- c(rep(seq_len(count), each = 5), rep(seq_len(count), each = 6))
  list(g = cbind(minor, major), sets = split(seq_along(set), set))
}

models <- list(
  "2% cases" = function(people, risk) {
    rv_null(y ~ ., cbind(people, y = 1 * (risk + stats::rnorm(samples) > 2.2)))
  },
  "log-normal" = function(people, risk) {
    rv_null(y ~ ., cbind(people, y = exp(0.7 * (risk + stats::rnorm(samples)))))
  },
  "3% events" = function(people, risk) {
    onset <- stats::rexp(samples, exp(risk + stats::rnorm(samples)))
    rv_null(Surv(time, event) ~ ., cbind(people, time = pmin(onset, 0.017), event = onset < 0.017))
  }
)

write_flaws(lapply(names(models), function(setting) {
  scans <- lapply(1:100, function(trait) {
    people <- data.frame(matrix(stats::rnorm(samples * 4), samples))
    people$X1 <- people$X1 / 10 + 3 * is_minor
    null <- suppressMessages(models[[setting]](people, 0.3 * is_minor + 0.3 * people$X2))
    control <- rv_control(smallest_p = 1e-5)
    tests <- c("burden", "skat", "skato", "aspu")
    scan_sets(private_sets(1000), null, tests, seed = trait, control = control)[c("test", "p_mid")]
  })
  rows <- size_rows("large sets", setting, scans, "p_mid")
  message(setting, ": ", toString(rows$value))
  stats::setNames(rows, replace(names(rows), 1, "design"))
}))
