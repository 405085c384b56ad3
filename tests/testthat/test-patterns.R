# `auto` draws a large set's residuals as sums over patterns. The explicit methods draw every
# carrier's, and are the reference.

# Some 150 carriers among 6,000. The common variants belong to a small group, which x2 marks.
pattern_study <- function(seed) {
  withr::local_seed(seed)
  n <- 6000
  people <- data.frame(IID = sprintf("S%04d", 1:n), x1 = stats::rnorm(n), x2 = 1 * (1:n <= 600))
  g <- simulate_study(n, c(rep(1:3, 6), 9, 14, 1, 1), homozygous = 0.1)$g
  g[sample(600, 60), 21] <- 1
  g[sample(600, 35), 22] <- 1
  people$burden <- rowSums(g)
  people$noise <- (stats::rexp(n) - 1) * exp(0.3 * people$x1)
  people$onset <- stats::rexp(n, exp(0.5 * people$x1))
  list(g = g, people = people)
}

pattern_null <- function(formula, study) suppressMessages(rv_null(formula, study$people))

# Checks both counting and the far tail against `method`.
expect_as_by_carriers <- function(study, null, method, tests = c("burden", "skat", "skato")) {
  run <- function(method, most) {
    quiet_test(study$g, null, tests, method, seed = 1, control = rv_control(max_resamples = most))
  }
  reference <- run(method, 1e6)
  counted <- run("auto", 1e6)
  walked <- run("auto", 1000)
  expect_true(all(walked$method == paste0(method, "_tail")))
  expect_true(all(counted$method == method))
  expect_false(any(counted$p_value == reference$p_value))
  expect_within_error(counted, reference$p_value, reference$p_error)
  expect_within_error(walked, reference$p_value, reference$p_error)
}

test_that("a skewed trait of unequal variance gets the permutation's p-values", {
  study <- pattern_study(1)
  study$people$y <- with(study$people, x2 + noise + 0.22 * burden)
  expect_as_by_carriers(study, pattern_null(y ~ x1 + x2, study), "permutation")
})

test_that("an outlier falls on one sample, and keeps its carrier's own deviation", {
  study <- pattern_study(2)
  study$people$y <- with(study$people, noise + 0.1 * burden)
  study$people$y[which(study$g[, 3] > 0)[1]] <- 100
  null <- suppressMessages(rv_null(y ~ x1 + x2, study$people, variance = ~x1))
  expect_as_by_carriers(study, null, "permutation", c("burden", "skat"))
})

test_that("sums with an outlier agree with plain permutations in R", {
  study <- pattern_study(3)
  carriers <- which(study$people$burden > 0)
  y <- with(study$people, noise + 0.15 * burden)
  study$people$y <- y <- replace(y, carriers[1], 60)
  burden <- study$people$burden[carriers]
  y <- y - mean(y)
  withr::local_seed(1)
  drawn <- replicate(4e4, sum(burden * y[sample.int(6000, length(carriers), useHash = TRUE)]))
  truth <- mean(abs(drawn) >= abs(sum(burden * y[carriers])))
  plain <- rv_burden(weights = rep(1, ncol(study$g)))
  found <- quiet_test(study$g, pattern_null(y ~ 1, study), plain, seed = 1)
  expect_lt(truth, 0.02)
  expect_within_error(found, truth, sqrt(truth / 4e4))
})

test_that("a Cox model gets the bootstrap's p-values, with few events or many, and with strata", {
  skip_if_not_installed("survival")
  study <- pattern_study(4)
  follow <- function(end, effect) {
    onset <- study$people$onset / exp(effect * study$people$burden)
    study$people$time <- pmin(onset, end)
    study$people$event <- 1 * (onset < end)
    study
  }
  few <- follow(0.05, 0.8)
  null <- pattern_null(survival::Surv(time, event) ~ x1 + x2, few)
  expect_as_by_carriers(few, null, "bootstrap", c("burden", "skat"))
  many <- follow(1, 0.24)
  null <- pattern_null(survival::Surv(time, event) ~ x1 + strata(x2), many)
  expect_as_by_carriers(many, null, "bootstrap", c("burden", "skat"))
})

test_that("the rows depend on neither threads nor vectors", {
  study <- pattern_study(1)
  study$people$y <- with(study$people, noise + 0.2 * burden)
  null <- pattern_null(y ~ x1 + x2, study)
  for (most in c(1000, 1e6)) {
    run <- function(threads) {
      control <- rv_control(max_resamples = most)
      quiet_test(study$g, null, "burden", seed = 1, threads = threads, control = control)$p_value
    }
    expect_identical(at_vector_level(0L, run(2)), run(1))
  }
})

test_that("fixed draws, ties without covariates and great leverage keep the permutation itself", {
  study <- pattern_study(5)
  expect_permuted <- function(formula, ...) {
    null <- pattern_null(formula, study)
    run <- function(method) quiet_test(study$g, null, "skat", method, ..., seed = 1)$p_value
    expect_identical(run("auto"), run("permutation"))
  }
  study$people$count <- round(pmax(study$people$noise, 0))
  study$people$lever <- replace(study$people$x1, which(study$people$burden > 0)[1], 50)
  expect_permuted(noise ~ x1, resamples = 2000)
  expect_permuted(count ~ 1)
  expect_permuted(noise ~ lever)
})
