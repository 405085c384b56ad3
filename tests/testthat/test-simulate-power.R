small_design <- function(...) rv_design(100, frequency = 0.004 * 1:5, effects = 0.8, ...)

test_that("power is the share of rejections in a plain loop over rv_test()", {
  designs <- list(
    small_design(), small_design(covariates = function(n) data.frame(x = stats::rnorm(n))),
    rv_design(n = 100, trait = "quantitative", frequency = rep(0.05, 3), effects = 0.3)
  )
  for (design in designs) {
    studies <- with_own_stream(7, lapply(1:25, function(index) draw_study(design)))
    p <- vapply(studies, function(study) {
      null <- rv_null(y ~ ., study_data(study))
      g <- study_genotypes(study)
      quiet_test(g, null, c("skat", "aspu"), "permutation", 99, seed = 8)$p_value
    }, numeric(2))
    power <- rv_power(
      design, c("skat", "aspu"), "permutation", 99,
      seed = 7, threads = 1, alpha = c(0.055, 0.305), replicates = 25
    )
    expect_equal(power$test, rep(c("skat", "aspu"), each = 2))
    expect_equal(power$power, c(rbind(rowMeans(p <= 0.055), rowMeans(p <= 0.305))))
    expect_equal(power$power_error, sqrt(power$power * (1 - power$power) / 25))
  }
})

test_that("size is the level, and power is that of a regression slope", {
  size <- rv_power(
    rv_design(200, frequency = rep(0.05, 4)), "burden", "asymptotic",
    seed = 1, threads = 1, replicates = 2050
  )
  expect_share(size$power, 0.05, 2050)
  cohort <- rv_design(n = 400, trait = "quantitative", frequency = 0.5, effects = 0.15)
  power <- rv_power(cohort, rv_burden("flat"), seed = 1, threads = 1, replicates = 200)
  expect_share(power$power, stats::pnorm(0.15 * sqrt(400 / 2) - 1.96), 200)
})

test_that("only the seed matters, and the user's stream is left alone", {
  power <- function(tests, threads) {
    rv_power(small_design(), tests, resamples = 99, seed = 1, threads = threads, replicates = 40)
  }
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(power(c("aspu", "skat"), 2)[1, ], power("aspu", 1))
  expect_identical(power(rv_aspu(weights = rep(1, 5)), 1), power("aspu", 1))
  expect_identical(.Random.seed, before)
})

test_that("components and cut-offs get rows of their own, in order", {
  power <- suppressMessages(rv_power(
    small_design(), list(rv_aspu(1:2), "skat"),
    resamples = 99, max_maf = c(0.5, 0.01), seed = 1, threads = 1, replicates = 20,
    components = TRUE
  ))
  expect_equal(power$component, rep(c(NA, "gamma=1", "gamma=2", NA), 2))
  expect_equal(power$max_maf, rep(c(0.5, 0.01), each = 4))
})

test_that("a study with no carrier or no case counts as not rejected", {
  power <- function(...) {
    rv_power(rv_design(...), "burden", seed = 1, threads = 1, alpha = 1, replicates = 40)
  }
  expect_message(sparse <- power(20, frequency = 0.01), "no_variants")
  expect_gt(sparse$untested, 0)
  expect_equal(sparse$power, 1 - sparse$untested / 40)
  expect_message(none <- power(n = 10, frequency = 0.3, baseline = 1e-9), "no_null_model")
  expect_equal(c(none$power, none$untested), c(0, 40))
})

test_that("bad options are refused before any study is drawn", {
  design <- rv_design(n = 9, trait = "quantitative", variants = 1, frequency = function(k) stop())
  expect_error(rv_power(design, method = "exact"), "with a quantitative trait")
  expect_error(rv_power(design, alpha = 0), "`alpha` must")
  expect_error(rv_power(design, replicates = 0.5), "`replicates` must")
  expect_error(rv_power(design, replicate = 5), "Unknown argument")
})
