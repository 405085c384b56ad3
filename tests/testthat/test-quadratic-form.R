log_tail <- function(x, values, loadings = 0 * values, b = numeric()) {
  vapply(x, function(point) probe_quadratic_tail(values, loadings, b, point)[1], 0)
}

test_that("chi-square tails keep their relative accuracy from p near 1 to far below underflow", {
  for (df in c(1, 2, 3, 10, 100, 2000)) {
    log_p <- -c(1e-9, 1e-3, 0.3, 0.7, 1.2, 5, 30, 200, 5000)
    x <- stats::qchisq(log_p, df, lower.tail = FALSE, log.p = TRUE)
    expected <- stats::pchisq(x, df, lower.tail = FALSE, log.p = TRUE)
    expect_lt(max(abs(log_tail(3 * x, rep(3, df)) - expected)), 1e-6)
  }
})

test_that("unequal weights match the closed form for a sum of exponentials", {
  values <- c(5, 1, 0.2, 1e-4)
  x <- c(0.05, 1, 12, 80, 900, 5000)
  share <- vapply(seq_along(values), function(j) prod(values[j] / (values[j] - values[-j])), 0)
  expected <- drop(exp(-outer(x, 2 * values, "/")) %*% share)
  expect_ratio(exp(log_tail(x, rep(values, 2))), expected, 1e-6)
})

test_that("a fixed b gives the noncentral law, and a random one adds to the covariance", {
  x <- c(0.1, 4, 30, 90, 400)
  expected <- stats::pnorm(-sqrt(x) - 6) + stats::pnorm(6 - sqrt(x))
  expect_ratio(exp(log_tail(x, 1, 4, b = 3)), expected, 1e-6)
  values <- c(3, 1, 0.5, 0)
  loadings <- c(0.2, 2, 0, 1.5)
  joined <- eigen(diag(values) + tcrossprod(sqrt(loadings)))$values
  expect_lt(max(abs(log_tail(x, values, loadings) - log_tail(x, joined))), 1e-6)
})

test_that("quantiles invert tails", {
  for (x in c(0.01, 2, 9, 150, 4000)) {
    expect_ratio(probe_quadratic_tail(c(2, 1, 0.1), c(1, 0, 3), numeric(), x)[2], x, 1e-6)
  }
})
