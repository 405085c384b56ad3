test_that("independent variants give Sidak's p-value, from near 1 to 1e-100", {
  withr::local_seed(1)
  for (effect in c(0, 0.6, 2, 9)) {
    n <- 20000
    g <- Matrix::sparseMatrix(1:150, rep(1:15, 10), x = 1, dims = c(n, 15))
    null <- rv_null(y ~ 1, data.frame(y = stats::rnorm(n) + effect * g[, 1]))
    result <- quiet_test(g, null, "uminp", "asymptotic")
    expected <- -expm1(15 * log1p(-2 * stats::pnorm(-sqrt(result$statistic))))
    expect_ratio(result$p_value, expected, 0.015)
  }
  expect_lt(result$p_value, 1e-100)
})

test_that("VT and Tmax use the efficient scores' correlation, on either side", {
  skip_if_not_installed("mvtnorm")
  withr::local_seed(2)
  for (cases in c(0.3, NA)) {
    study <- simulate_study(n = 400, counts = c(4, 7, 11, 16, 30), cases = cases, effect = 0.2)
    fit <- reference_fit(study)
    taken <- sapply(leading(-colMeans(fit$g)), as.double)
    z <- drop(fit$u %*% taken) / sqrt(diag(crossprod(taken, fit$v %*% taken)))
    correlation <- stats::cov2cor(crossprod((fit$y - fit$mu) * fit$adjusted %*% taken))
    inside <- function(lower, upper) {
      mvtnorm::pmvnorm(
        rep(lower, 5), rep(upper, 5), corr = correlation, algorithm = mvtnorm::Miwa(4096)
      )
    }
    tests <- list(
      rv_vt(min_mac = 0), rv_tmax("flat", max_maf = colMeans(fit$g) / 2),
      rv_vt("flat", "greater", 0), rv_vt("flat", "less", 0)
    )
    both <- inside(-max(abs(z)), max(abs(z)))
    expected <- 1 - c(both, both, inside(-Inf, max(z)), inside(min(z), Inf))
    result <- quiet_test(study$g, study$null, tests, "asymptotic")
    expect_ratio(result$p_value, expected, 0.015)
    expect_identical(result$best[1], paste0("maf=", colMeans(fit$g)[which.max(abs(z))] / 2))
  }
})

test_that("ACAT's asymptotic p-value is the Cauchy tail of its members', at any depth", {
  withr::local_seed(3)
  for (effect in c(0.2, 3)) {
    study <- simulate_study(n = 2000, counts = c(2, 4, 7, 15, 30), cases = NA, effect = effect)
    fit <- reference_fit(study)
    members <- list("burden", "skat", "acatv", "sum", "ssu", rv_acatv("flat"))
    p <- quiet_test(study$g, study$null, c(members, "acato"), "asymptotic")$p_value
    tail <- function(mean) stats::pcauchy(mean, lower.tail = FALSE)
    expect_ratio(p[3], tail(reference_acatv(paper_terms(fit, fit$y), fit$beta_weights, 10)), 1e-8)
    expect_ratio(p[7], tail(cauchy_mean(p[1:6], rep(1, 6))), 1e-7)
  }
})
