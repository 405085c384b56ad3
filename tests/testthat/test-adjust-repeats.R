corrections <- c("permutation", "monte_carlo")

test_that("duplicated sets cost nothing", {
  withr::local_seed(1)
  study <- null_scan_study(3)
  doubled <- study
  doubled$sets <- stats::setNames(rep(study$sets, 2), letters[1:6])
  for (correction in corrections) {
    adjusted <- function(x) adjust_study(scan_study(x), x, correction, repeats = 39)$p_adjusted
    expect_equal(adjusted(doubled), rep(adjusted(study), 2))
  }
})

test_that("independent sets approach Sidak's correction", {
  withr::local_seed(2)
  study <- null_scan_study(8, n = 1000)
  result <- scan_study(study)
  best <- order(result$p_value)[1:3]
  for (correction in corrections) {
    adjusted <- adjust_study(result, study, correction, repeats = 299)$p_adjusted
    expect_share(adjusted[best], 1 - (1 - result$p_value[best])^8, 299)
    expect_true(all(adjusted >= result$p_value))
  }
})

test_that("the family-wise error holds for overlapping sets", {
  withr::local_seed(1)
  study <- null_scan_study(3, carriers = 20)
  study$sets <- stats::setNames(lapply(1:6, function(first) first + 0:5), letters[1:6])
  for (correction in corrections) {
    rejected <- replicate(100, {
      study$people$y <- stats::rbinom(300, 1, stats::plogis(study$people$x1))
      study$null <- rv_null(y ~ x1, study$people)
      adjusted <- adjust_study(scan_study(study), study, correction, repeats = 3, seed = NULL)
      min(adjusted$p_adjusted) <= 0.25
    })
    expect_lt(mean(rejected), 0.25 + 3 * sqrt(0.25 * 0.75 / 100))
    expect_gt(mean(rejected), 0.05)
  }
})

test_that("permutation is a plain loop over permuted traits", {
  withr::local_seed(1)
  study <- null_scan_study(4, cases = 0.3, covariates = FALSE, carriers = 2)
  result <- scan_study(study, c("burden", "skat"), "exact", seed = 1)
  people <- data.frame(IID = study$null$ids, y = study$null$y)
  smallest <- with_own_stream(1, {
    as_seed(NULL)
    replicate(19, {
      study$null <- rv_null(y ~ 1, replace(people, "y", list(sample(people$y))))
      rows <- scan_study(study, c("burden", "skat"), "exact")
      tapply(rows$p_value, rows$test, min)
    })
  })
  counted <- (1 + rowSums(smallest[result$test, ] <= result$p_value * (1 + 1e-9))) / 20
  adjusted <- adjust_study(result, study, "permutation", method = "exact", repeats = 19)
  expect_equal(adjusted$p_adjusted, unname(pmax(counted, result$p_value)))
})

test_that("with covariates, drawn traits keep their relation to them", {
  withr::local_seed(1)
  for (cases in c(NA, 0.3)) {
    null <- null_scan_study(1, cases)$null
    average <- rowMeans(replicate(400, draw_trait(null)))
    expect_gt(stats::cor(average, null$engine$law$mean), 0.98)
  }
})

test_that("multiplied residuals give efficient scores, tested against their own variance", {
  withr::local_seed(1)
  for (cases in c(NA, 0.3)) {
    study <- null_scan_study(1, cases, carriers = 1)
    residuals <- unname(study$null$y - study$null$engine$law$mean)
    burden <- rowSums(study$g[study$null$ids, ])
    efficient <- residuals * stats::lm.wfit(study$null$x, burden, residuals^2)$residuals
    z <- sum(efficient * sign(residuals) * with_own_stream(1, stats::rnorm(300))) /
      sqrt(sum(efficient^2))
    study$null <- with_own_stream(1, perturb_residuals(empirical_null(study$null)))
    expect_equal(scan_study(study, rv_burden("flat"))$statistic, z, tolerance = 1e-5)
    drawn <- scan_study(study, rv_burden("flat"), "perturbation", resamples = 20000)
    expect_within_error(drawn, 2 * stats::pnorm(-abs(z)))
  }
})

test_that("tests without a closed form are perturbed, and the user's stream is left alone", {
  withr::local_seed(1)
  study <- null_scan_study(2)
  study$people$y <- study$people$y + 3 * rowSums(study$g[, 1:4])
  study$null <- rv_null(study$formula, study$people)
  result <- scan_study(study, c("aspu", "skat"), "auto", resamples = 999, components = TRUE)
  before <- .Random.seed
  adjusted <- adjust_study(
    result, study, "monte_carlo",
    method = "auto", resamples = 999, repeats = 19
  )
  expect_identical(.Random.seed, before)
  expect_identical(is.na(adjusted$p_adjusted), !is.na(result$component))
  expect_equal(adjusted$p_adjusted[is.na(result$component)][1:2], c(0.05, 0.05))
})

test_that("a test that needs a trait refuses the Monte Carlo correction", {
  test <- rv_burden()
  test$methods <- "permutation"
  scan <- list(tests = list(mine = test))
  expect_error(adjust_by_repeats(NULL, scan, "monte_carlo", 1), "need a trait: \"mine\"")
})

test_that("a repeat whose model cannot be fitted counts against every set", {
  withr::local_seed(1)
  study <- null_scan_study(1, n = 40)
  study$people$y <- as.double(rank(study$people$x1) == 20)
  study$null <- rv_null(y ~ x1, study$people)
  warnings <- capture_warnings(
    adjusted <- adjust_study(scan_study(study), study, "permutation", repeats = 19)
  )
  expect_match(warnings, "could not be fitted", all = FALSE)
  expect_gt(adjusted$p_adjusted, 0.2)
})
