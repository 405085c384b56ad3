test_that("burden is the score test of glm, on either side", {
  withr::local_seed(1)
  study <- simulate_study(counts = c(3, 8, 10), effect = 1)
  people <- cbind(study$people, burden = rowSums(study$g))
  fit <- function(formula) stats::glm(formula, stats::binomial, people, epsilon = 1e-14)
  rao <- stats::anova(fit(y ~ x1 + x2), fit(y ~ x1 + x2 + burden), test = "Rao")$`Pr(>Chi)`[2]
  tests <- lapply(c("two.sided", "greater", "less"), rv_burden, weights = "flat")
  p <- quiet_test(study$g, study$null, tests, "asymptotic")$p_value
  expect_ratio(p, c(rao, rao / 2, 1 - rao / 2), 1e-5)
})

test_that("each kernel of SKAT-O is the mixture of chi-squares of its own eigenvalues", {
  withr::local_seed(2)
  study <- simulate_study(counts = c(1, 2, 5, 9, 9, 14), cases = NA, pool = 25, effect = 1.5)
  fit <- reference_fit(study)
  observed <- reference_skato(rbind(fit$u), fit$beta_weights)
  expected <- vapply(seq_along(skato_rhos), function(i) {
    kernel <- ((1 - skato_rhos[i]) * diag(6) + skato_rhos[i]) * tcrossprod(fit$beta_weights)
    values <- Re(eigen(kernel %*% fit$v)$values)
    probe_quadratic_tail(values[values > 1e-6], numeric(6), numeric(), observed[i])[1]
  }, 0)
  expect_lt(min(expected), -40)
  result <- quiet_test(study$g, study$null, "skato", "asymptotic", components = TRUE)
  expect_ratio(result$p_value[-1], exp(expected), 1e-6)
})

test_that("SKAT and SKAT-O agree with simulating their own normal law", {
  withr::local_seed(3)
  for (effect in c(0, 0.3, 0.6)) {
    study <- simulate_study(counts = c(1, 1, 2, 5, 9, 14), cases = NA, pool = 25, effect = effect)
    asymptotic <- quiet_test(study$g, study$null, c("skat", "skato"), "asymptotic")
    drawn <- quiet_test(study$g, study$null, c("skat", "skato"), "perturbation", 2e6, seed = 1)
    expect_within_error(drawn, asymptotic$p_value)
  }
})

# With two variants, the normal law is an angle and an exponential squared radius.
test_that("SKAT-O matches polar integration from p near 1 to 1e-60", {
  withr::local_seed(4)
  seen <- numeric()
  for (effect in list(0, c(0.4, 0.1), c(2, 0), c(2, -2), c(6, 5))) {
    study <- simulate_study(n = 400, counts = c(30, 22), cases = NA, pool = 90, effect = effect)
    fit <- reference_fit(study)
    angle <- (1:2000 - 0.5) * pi / 2000
    along <- reference_skato(cbind(cos(angle), sin(angle)) %*% chol(fit$v), c(1, 1))
    log_tail <- function(q, i) log(mean(exp(-q / (2 * along[, i]))))
    observed <- reference_skato(rbind(fit$u), c(1, 1))
    smallest <- min(mapply(log_tail, observed, 1:7))
    quantiles <- vapply(1:7, function(i) {
      upper <- 2 * max(along[, i]) * (1 - smallest)
      stats::uniroot(function(q) log_tail(q, i) - smallest, c(0, upper), tol = 1e-11)$root
    }, 0)
    expected <- mean(exp(-apply(quantiles / t(along), 2, min) / 2))
    seen <- c(seen, quiet_test(study$g, study$null, rv_skato("flat"), "asymptotic")$p_value)
    expect_ratio(seen[length(seen)], expected, 1e-3)
  }
  expect_lt(min(seen), 1e-60)
})

test_that("log10_p holds on where the p-value underflows", {
  withr::local_seed(5)
  study <- simulate_study(n = 4000, counts = c(500, 400), cases = NA, effect = 10)
  result <- quiet_test(study$g, study$null, c("burden", "skat", "skato"), "asymptotic")
  expect_true(all(result$log10_p < -400 & is.finite(result$log10_p)))
  expect_identical(result$p_value, rep(.Machine$double.xmin, 3))
  expect_equal(
    result$log10_p[1], (log(2) + stats::pnorm(-result$statistic[1], log.p = TRUE)) / log(10)
  )
})
