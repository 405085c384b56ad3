skip_if_not_installed("survival")

test_that("drawn scores have the Cox information in small strata, and lose large strata's means", {
  withr::local_seed(1)
  study <- simulate_families(n = 600, counts = c(3, 8, 30, 200))
  people <- study$people
  for (ties in c("efron", "breslow")) {
    people$stratum <- (people$family + 1) %/% 2
    study$null <- rv_null(Surv(entry, time, event) ~ x1 + x2 + strata(stratum), people, ties = ties)
    drawn <- engine_draws(study, "bootstrap", 1e5)
    normal <- engine_draws(study, "perturbation", 2e5)
    expect_lt(max(abs(stats::cor(drawn) - stats::cor(normal))), 0.015)
    expect_ratio(diag(stats::cov(drawn)), diag(stats::cov(normal)), 0.03)
  }

  stratum <- rep(1:3, 200)
  study$g[stratum == 1, 4] <- 1
  study$null <- rv_null(
    Surv(time, event) ~ x1 + strata(stratum), replace(people, "stratum", stratum)
  )
  v <- study$null$engine$law$onsets$variance[order(study$null$rows)]
  x <- stats::model.matrix(~ people$x1 + factor(stratum))
  adjusted <- stats::lm.wfit(x, study$g, v)$residuals
  expected <- crossprod(adjusted, v * adjusted)
  expect_ratio(diag(stats::cov(engine_draws(study, "bootstrap", 1e5))), diag(expected), 0.03)
  row <- quiet_test(study$g, study$null, "sum", resamples = 99)
  expect_equal(row$statistic, sum(residuals(study$null) * study$g) / sqrt(sum(expected)))
})

test_that("strata of both sizes can stand in one model", {
  withr::local_seed(2)
  study <- simulate_families(n = 600, counts = c(8, 30, 200))
  study$people$stratum <- pmax(study$people$family, 75)
  study$null <- rv_null(Surv(time, event) ~ x1 + strata(stratum), study$people)
  row <- quiet_test(study$g, study$null, "sum", resamples = 99)
  variance <- (sum(residuals(study$null) * study$g) / row$statistic)^2
  expect_ratio(stats::var(rowSums(engine_draws(study, "bootstrap", 1e5))), variance, 0.03)
})

test_that("matched pairs get the sign test, ties included and far into the tail", {
  people <- data.frame(pair = rep(1:300, each = 2), time = 1:2, event = 1)
  null <- rv_null(Surv(time, event) ~ strata(pair), people)
  for (first in c(25, 38)) {
    g <- replace(numeric(600), 2 * 1:40 - (1:40 <= first), 1)
    # A pair in which both are carriers says nothing.
    g[101:110] <- 1
    truth <- 2 * stats::pbinom(first - 1, 40, 0.5, lower.tail = FALSE)
    expect_within_error(quiet_test(g, null, "sum", seed = 1), truth)
  }
})

test_that("a lone carrier in a stratum of tens has the law of its place among the others", {
  withr::local_seed(3)
  for (size in c(12, 60)) {
    people <- data.frame(stratum = rep(1:4, each = size), time = seq_len(size), event = 1)
    people$dose <- stats::rnorm(4 * size, sd = 0.5)
    null <- rv_null(Surv(time, event) ~ offset(dose) + strata(stratum), people)
    # The residual and the chance of each place of the fifth sample, the others keeping their order.
    risk <- exp(people$dose[seq_len(size)])
    hazard <- risk[5] / (risk[5] + c(rev(cumsum(rev(risk[-5]))), 0))
    residual <- 1 - cumsum(hazard)
    chance <- hazard * cumprod(c(1, 1 - hazard[-size]))

    study <- list(g = cbind(replace(numeric(4 * size), 5, 1)), null = null)
    drawn <- engine_draws(study, "bootstrap", 1e5)
    place <- apply(abs(outer(unique(drawn[, 1]), residual, `-`)), 1, min)
    expect_lt(max(place), 1e-9)
    below <- vapply(residual, function(value) mean(drawn > value - 1e-9), 0)
    expect_lt(max(abs(below - cumsum(chance))), 0.006)
  }
})

test_that("relatives' drawn onsets have the dense covariance, whatever their strata", {
  withr::local_seed(4)
  study <- simulate_sibships(rep(c(2, 4, 6), 100), c(0.05, 0.3, 1))
  family <- study$people$family
  study$g <- cbind(study$g, (family %% 5 > 0) * 1)
  strata <- list(
    none = 1, by_family = study$people$site, across_families = rep(1:2, 600),
    tens = family %/% 12, mixed = pmin(family %/% 12, 10)
  )
  for (stratum in strata) {
    study$people$stratum <- stratum
    study$null <- sibship_null(study, list(Surv(time, event) ~ x + strata(stratum)))
    onsets <- study$null$engine$law$onsets
    links <- onsets$dependence
    covariance <- diag(onsets$variance)
    covariance[cbind(rep(1:1200, diff(links$start)), links$sample + 1)] <- links$covariance
    x <- cbind(study$null$x[, "x"], outer(onsets$stratum, unique(onsets$stratum), `==`))
    adjusted <- stats::lm.wfit(x, study$g[study$null$ids, ], onsets$variance)$residuals
    expect_gt(links$correlation[1], 0.2)
    expect_ratio(
      diag(stats::cov(engine_draws(study, "bootstrap", 1e4))),
      colSums(adjusted * covariance %*% adjusted), 0.07
    )
  }
})

test_that("families that are strata are not taken for unlike relatives", {
  withr::local_seed(5)
  study <- simulate_sibships(rep(12, 100))
  null <- sibship_null(study, list(Surv(time, event) ~ x + strata(family)))
  expect_lt(abs(null$relatives$correlations), 0.02)
})
