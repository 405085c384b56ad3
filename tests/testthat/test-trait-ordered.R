test_that("an ordered trait is polr's fit, and its score test is close to the likelihood ratio", {
  skip_if_not_installed("MASS")
  withr::local_seed(1)
  study <- simulate_families(n = 4000, counts = c(60, 100, 200), effect = 0.25)
  people <- study$people
  fit <- function(formula) MASS::polr(formula, people, control = list(reltol = 1e-13))
  null <- rv_null(grade ~ x1 + x2, people)
  expect_equal(coef(null), coef(fit(grade ~ x1 + x2)), tolerance = 1e-5)
  full <- fit(grade ~ x1 + x2 + burden)
  result <- burden_row(study, null)
  # The two differ by a share of about z / sqrt(carriers).
  expect_ratio(result$statistic^2, fit(grade ~ x1 + x2)$deviance - full$deviance, 0.05)
  expect_ratio(result$beta, coef(full)[["burden"]], 0.05)
  expect_equal(burden_row(study, rv_null(MASS::polr(grade ~ x1 + x2, people))), result)
  expect_error(rv_null(MASS::polr(grade ~ x1, people, method = "probit")), "probit")
})

test_that("with two levels it is the logistic model", {
  withr::local_seed(2)
  study <- simulate_families()
  run <- function(family) {
    null <- rv_null(ill ~ x1 + x2, study$people, family)
    quiet_test(study$g, null, c("sum", "skato", "vt"), "asymptotic")$p_value
  }
  expect_ratio(run("ordinal"), run("binomial"), 1e-6)
})

test_that("drawn scores of ordered traits and counts are those of drawing every sample", {
  withr::local_seed(3)
  study <- simulate_families()
  for (null in list(
    rv_null(grade ~ x1, study$people), rv_null(count ~ x1 + x2, study$people, "poisson")
  )) {
    study$null <- null
    drawn <- engine_draws(study, "bootstrap", 60000)
    expect_equal(
      stats::cov(drawn), stats::cov(engine_draws(study, "perturbation", 2e5)), tolerance = 0.04
    )
    expect_lt(max(abs(colMeans(drawn)) / apply(drawn, 2, stats::sd)), 0.02)
  }
  # With so many carriers, the covariates are projected out.
  study$g[, 5] <- stats::rbinom(400, 2, 0.45)
  drawn <- engine_draws(study, "bootstrap", 60000)
  mu <- unname(fitted(null))
  x <- cbind(1, study$people$x1, study$people$x2)
  adjusted <- study$g - x %*% solve(crossprod(x, mu * x), crossprod(x, mu * study$g))
  expect_same_law(drawn, crossprod(replicate(4000, stats::rpois(400, mu) - mu), adjusted))

  # With few, the draws are given the total, which makes them multinomial.
  study$g <- study$g[, 1:4]
  study$null <- suppressWarnings(rv_null(count ~ offset(x2), study$people, "poisson"))
  mu <- unname(fitted(study$null))
  counts <- stats::rmultinom(4000, sum(study$people$count), mu)
  expect_same_law(
    round(engine_draws(study, "bootstrap", 60000), 6), round(crossprod(counts - mu, study$g), 6)
  )
})

test_that("counts give glm's score test, and a warning if they vary too much", {
  withr::local_seed(4)
  study <- simulate_families()
  fit <- function(formula) stats::glm(formula, stats::poisson, study$people, epsilon = 1e-14)
  small <- fit(count ~ x1 + offset(x2))
  rao <- stats::anova(small, fit(count ~ x1 + offset(x2) + burden), test = "Rao")$Rao[2]
  null <- rv_null(count ~ x1 + offset(x2), study$people, "poisson")
  expect_ratio(burden_row(study, null)$statistic^2, rao, 1e-5)
  expect_ratio(burden_row(study, rv_null(small, study$people))$statistic^2, rao, 1e-5)
  expect_warning(rv_null(I(3 * count) ~ x1, study$people, "poisson"), "as much as Poisson.*negbin")
  expect_error(rv_null(y ~ x1, study$people, "poisson"), "whole numbers")
})

test_that("a draw with the carriers' own outcomes is a tie", {
  ordered_null <- rv_null(y ~ 1, data.frame(y = ordered(rep(1:3, c(2400, 546, 54)))))
  row <- quiet_test(rep(0:1, c(2999, 1)), ordered_null, "sum", seed = 1, resamples = 2e5)
  expect_within_error(row, 54 / 3000)
  expect_ratio(row$p_mid, 27 / 3000, 0.1)

  # Given their total, Poisson counts fall on the carriers as a binomial does.
  for (count in c(2, 4)) {
    y <- c(rep(count, 4), rep(0:1, c(1996, 2000)))
    null <- rv_null(y ~ 1, data.frame(y), "poisson")
    row <- quiet_test(rep(1:0, c(4, 3996)), null, "sum", seed = 1)
    expect_within_error(row, stats::pbinom(4 * count - 1, sum(y), 0.001, lower.tail = FALSE))
  }
})

test_that("only the covariate that separates the categories is named, and an offset may be large", {
  withr::local_seed(5)
  study <- simulate_families()
  people <- study$people
  people$high <- as.integer(people$grade) > 2
  expect_error(rv_null(grade ~ x1 + high, people), "the outcomes: \"highTRUE\".", fixed = TRUE)
  expect_equal(
    burden_row(study, rv_null(grade ~ x1 + offset(40 + x2), people)),
    burden_row(study, rv_null(grade ~ x1 + offset(x2), people))
  )
})
