# Firth's logistic regression on every sample.
reference_firth <- function(y, x) {
  beta <- numeric(ncol(x))
  for (step in 1:300) {
    mu <- stats::plogis(drop(x %*% beta))
    inverse <- solve(crossprod(x, mu * (1 - mu) * x))
    leverage <- mu * (1 - mu) * rowSums(x %*% inverse * x)
    change <- drop(inverse %*% crossprod(x, y - mu + leverage * (0.5 - mu)))
    beta <- beta + change / max(2, abs(change))
  }
  c(beta[ncol(x)], sqrt(inverse[ncol(x), ncol(x)]))
}

test_that("a quantitative trait's effect is lm's slope on the scaled burden", {
  withr::local_seed(1)
  study <- simulate_study(cases = NA, counts = c(2, 5, 9), effect = 1)
  w <- reference_fit(study)$beta_weights
  people <- cbind(study$people, burden = drop(study$g %*% w) / max(w))
  result <- quiet_test(study$g, study$null, c("burden", "skat"))
  expected <- summary(stats::lm(y ~ x1 + x2 + burden, people))$coefficients["burden", 1:2]
  expect_equal(c(result$beta[1], result$beta_se[1]), unname(expected))
  expect_identical(result$beta[2], NA_real_)
})

test_that("a binary trait's effect is Firth's, even when all carriers or none are cases", {
  withr::local_seed(2)
  for (shape in list(c(1, 30), c(6, 30), c(8, -30), c(40, 1), c(400, 0.5))) {
    study <- simulate_study(n = 1500, counts = shape[1], cases = 0.15, effect = shape[2])
    expected <- reference_firth(study$people$y, cbind(1, study$people$x1, study$people$x2, study$g))
    result <- quiet_test(study$g, study$null, "burden", "asymptotic")
    expect_lt(abs(result$beta - expected[1]), 0.05 * expected[2])
    expect_ratio(result$beta_se, expected[2], 0.02)
  }
})

test_that("the effect is still Firth's when the carriers hold most of the cases", {
  withr::local_seed(3)
  for (shape in list(c(800, 80, 20), c(100, 20, 0))) {
    g <- rep(1:0, c(shape[1], 2000 - shape[1]))
    y <- replace(numeric(2000), c(seq_len(shape[2]), 2001 - seq_len(shape[3])), 1)
    x <- stats::rnorm(2000)
    result <- quiet_test(g, rv_null(y ~ x, data.frame(y, x)), "sum", "asymptotic")
    expect_ratio(c(result$beta, result$beta_se), reference_firth(y, cbind(1, x, g)), 0.002)
  }
})

test_that("an ordered trait's large effect is near polr's, and finite in the last category", {
  skip_if_not_installed("MASS")
  withr::local_seed(4)
  people <- data.frame(x = stats::rnorm(3000), g = rep(1:0, c(40, 2960)))
  people$y <- ordered(findInterval(people$x + 3 * people$g + stats::rlogis(3000), c(0, 1.5, 3)))
  result <- quiet_test(people$g, rv_null(y ~ x, people), "sum", "asymptotic")
  full <- summary(MASS::polr(y ~ g + x, people, Hess = TRUE))$coefficients
  expect_ratio(c(result$beta, result$beta_se), full[1, 1:2], 0.05)
  people$y[1:40] <- "3"
  expect_lt(quiet_test(people$g, rv_null(y ~ x, people), "sum", "asymptotic")$beta, 12)
})
