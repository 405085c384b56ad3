test_that("counting equals ranking every draw, though it keeps few of them", {
  withr::local_seed(1)
  cases <- list(
    list(simulate_study(counts = c(1, 1, 2, 3, 5), cases = 0.5, covariates = FALSE), "carrier"),
    list(simulate_study(counts = c(1, 2, 6, 9), cases = 0.1, covariates = FALSE), "carrier"),
    list(simulate_study(counts = c(3, 4, 9, 12), effect = 1), "carrier"),
    list(simulate_study(counts = c(3, 4, 9, 12), cases = NA), "permutation")
  )
  for (case in cases) {
    study <- case[[1]]
    fit <- reference_fit(study)
    u <- rbind(fit$u, engine_draws(study, case[[2]], 40000))
    for (test in four_tests) {
      expected <- reference_p(reference_values(test, u, fit))
      result <- quiet_test(study$g, study$null, test, case[[2]], 40000, seed = 1, components = TRUE)
      expect_identical(result$resamples[1], 40000)
      expect_ratio(c(result$p_value[1], result$p_mid[1]), c(expected$p_value, expected$p_mid), 1e-9)
      if (nrow(result) > 1) {
        expect_ratio(result$p_value[-1], expected$components, 1e-9)
        expect_ratio(result$statistic[1], min(expected$components), 1e-9)
        expect_identical(result$best[1], result$component[1 + which.min(result$p_value[-1])])
      }
    }
  }
})

test_that("a p-value is never 0: the observed value counts as a draw", {
  withr::local_seed(2)
  study <- simulate_study(counts = c(20, 20), effect = 6)
  for (draws in c(1, 99, 513)) {
    result <- quiet_test(study$g, study$null, "burden", "carrier", draws)
    expect_equal(result$p_value, 1 / (draws + 1))
    expect_identical(result$resamples, draws)
  }
})

test_that("adaptive counting draws little for a dull set and reaches the wanted error", {
  withr::local_seed(3)
  dull <- simulate_study(counts = rep(4, 6))
  expect_lte(quiet_test(dull$g, dull$null, "skat", "carrier")$resamples, 2048)
  study <- simulate_study(n = 400, counts = c(2, 3, 4, 4), effect = 2.5)
  truth <- vapply(four_tests, function(test) reference_exact(test, study)$p_value, 0)
  expect_lt(max(truth), 0.02)
  result <- quiet_test(study$g, study$null, four_tests, "carrier", seed = 1)
  expect_within_error(result, truth)
  expect_true(all(result$p_error < 0.11 * result$p_value))
  control <- rv_control(relative_error = 0.03)
  finer <- quiet_test(study$g, study$null, "skat", "carrier", seed = 1, control = control)
  expect_lt(finer$p_error, 0.031 * finer$p_value)
})

test_that("the reported error is the spread over seeds", {
  withr::local_seed(4)
  study <- simulate_study(counts = c(5, 8, 9, 12, 3), cases = NA, effect = 0.3)
  runs <- lapply(1:150, function(seed) {
    quiet_test(study$g, study$null, c("skat", "aspu"), "perturbation", 2000, seed = seed)
  })
  spread <- apply(sapply(runs, `[[`, "p_value"), 1, stats::sd)
  expect_ratio(rowMeans(sapply(runs, `[[`, "p_error")), spread, 0.25)
})

test_that("early stopping keeps the size of the test", {
  withr::local_seed(5)
  n <- 3000
  g <- Matrix::rsparsematrix(n, 12000, nnz = 48000, rand.x = function(k) rep(1, k))
  null <- rv_null(y ~ 1, data.frame(y = stats::rexp(n)))
  sets <- split(seq_len(ncol(g)), rep(1:3000, each = 4))
  result <- quiet_scan(g, null, sets, "aspu", "permutation", seed = 1)
  for (level in c(0.5, 0.05, 0.01)) {
    expect_gt(stats::binom.test(sum(result$p_value <= level), 3000, level)$p.value, 1e-3)
  }
})

test_that("the step-up rule makes ten times the draws while p is below 5 / draws", {
  withr::local_seed(6)
  control <- rv_control(stopping = "step_up", max_resamples = 1e5)
  draws <- vapply(c(0, 1.6, 6), function(effect) {
    study <- simulate_study(n = 400, counts = c(10, 20), effect = effect)
    run <- function(...) quiet_test(study$g, study$null, "aspu", "carrier", ..., seed = 1)
    result <- run(control = control)
    if (result$resamples < 1e5) expect_gte(result$p_value, 5 / result$resamples)
    if (result$resamples > 1000) expect_lt(run(1000)$p_value, 5 / 1000)
    result$resamples
  }, 0)
  expect_identical(draws[c(1, 3)], c(1000, 1e5))
  expect_true(draws[2] %in% 10^(3:5))
})
