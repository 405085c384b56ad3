test_that("the observed statistics are those of the formulas", {
  withr::local_seed(1)
  for (cases in c(0.3, NA)) {
    study <- simulate_study(cases = cases, pool = 9, homozygous = 0.2)
    fit <- reference_fit(study)
    w <- fit$beta_weights
    tests <- list("burden", "skat", rv_spu(3), rv_spu(12, "beta"), rv_spu(Inf, "beta"))
    expect_equal(
      quiet_test(study$g, study$null, tests, resamples = 10)$statistic,
      c(
        sum(w * fit$u) / sqrt(drop(w %*% fit$v %*% w)), sum(w^2 * fit$u^2), sum(fit$u^3),
        sum(w * fit$u^12), max(w * abs(fit$u))
      ),
      tolerance = 1e-9
    )
  }
})

test_that("each statistic orders the engine's own draws as its formula does", {
  withr::local_seed(2)
  study <- simulate_study(counts = c(1, 2, 2, 4, 7, 9), pool = 20, homozygous = 0.1)
  fit <- reference_fit(study)
  u <- rbind(fit$u, engine_draws(study, "bootstrap", 3000))
  w <- c(0.5, 2, 0.1, 1, 3, 0.25)
  cases <- list(
    list(rv_burden(w), reference_burden(u, w)),
    list(rv_burden(w, "greater"), u %*% w + 1e3),
    list(rv_burden(w, "less"), 1e3 - u %*% w),
    list(rv_skat(w), reference_skato(u, w, 0)),
    list(rv_skato(w), reference_skato(u, w)),
    list(rv_spu(5, w), reference_spu(u, w, 5)),
    list(rv_spu(3, w, "less"), 1e4 - u^3 %*% w),
    list(rv_aspu(weights = w), reference_spu(u, w)),
    list(rv_aspu(c(2, 1, 3, 15, 32), w), reference_spu(u, w, c(2, 1, 3, 15, 32)))
  )
  for (case in cases) {
    result <- quiet_test(study$g, study$null, case[[1]], "bootstrap", 3000, seed = 1)
    expect_ratio(result$p_value, reference_p(case[[2]])$p_value, 1e-9)
  }
})

test_that("tests that are the same in theory give the same p-value", {
  withr::local_seed(3)
  study <- simulate_study(counts = c(1, 2, 4, 8, 3))
  squared <- function(maf) stats::dbeta(maf, 1, 25)^2
  tests <- list(
    "burden", rv_skato(rho = 1), rv_spu(1, "beta"), "skat", rv_skato(rho = 0), rv_spu(2, squared)
  )
  for (method in c("asymptotic", resampling_methods)) {
    p <- quiet_test(study$g, study$null, tests, method, 2000, seed = 1)$p_value
    expect_ratio(p, p[c(1, 1, 1, 4, 4, 4)], 1e-7)
  }
})

test_that("high powers survive a trait in huge or tiny units", {
  withr::local_seed(4)
  study <- simulate_study(cases = NA)
  p <- vapply(c(1, 2^60, 2^-60), function(unit) {
    null <- rv_null(I(y * unit) ~ x1 + x2, study$people)
    quiet_test(study$g, null, rv_aspu(c(1, 8, 31, 64)), resamples = 2000, seed = 1)$p_value
  }, 0)
  expect_ratio(p, p[c(1, 1, 1)], 1e-9)
})
