test_that("z is the burden test of one variant, with missing calls and flipped alleles", {
  withr::local_seed(1)
  for (impute in c("major", "mean")) {
    study <- simulate_study(counts = c(4, 9, 20), cases = if (impute == "mean") 0.3 else NA)
    study$g[, 2] <- 2 - study$g[, 2]
    study$g[1:6, 2:3] <- NA
    control <- rv_control(impute = impute)
    table <- suppressMessages(rv_variants(study$g, study$null, resamples = 99, control = control))
    singles <- quiet_scan(
      study$g, study$null, rv_single_variants(), "burden", "asymptotic",
      max_maf = 0.5, control = control
    )
    expect_equal(table$z, singles$statistic[match(table$variant, singles$set)])
  }
})

test_that("a variant that a covariate explains has no z and no share", {
  withr::local_seed(1)
  study <- simulate_study(cases = NA)
  null <- rv_null(y ~ v5, cbind(study$people, study$g))
  table <- rv_variants(study$g, null, resamples = 99, alpha1 = 1)
  expect_equal(table$variant[is.na(table$z)], "v5")
  expect_equal(table$selected, table$variant != "v5")
})

test_that("the best power is finite, and ties go to the first", {
  whole <- list(log10_p = c(-9, -1, -3, -3, -8))
  expect_equal(best_finite_power(whole, c(1, 2, 4, Inf)), 2)
})

test_that("shares survive high powers, and ties are selected together", {
  expect_equal(power_shares(c(1e6, -1e6, 1), 64), c(0.5, 0.5, 0))
  expect_equal(in_top_share(c(0.2, 0.5, 0.1, 0.2), 0.6), c(TRUE, TRUE, FALSE, TRUE))
  expect_equal(in_top_share(c(0.7, 0.1, 0.2), 0.9), c(TRUE, FALSE, TRUE))
  expect_false(any(in_top_share(power_shares(c(0, 0), 2), 0.8)))
})
