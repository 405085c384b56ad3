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
