source(system.file("validation", "far-tail-cases.R", package = "rarescore"), local = TRUE)
hand_over_early <- rv_control(max_resamples = 1000)

test_that("the far tail finds known answers under every null", {
  withr::local_seed(1)
  makers <- list(
    exact_case(30, "opposite", "skat"), exact_case(20, "opposite", "aspu"),
    exact_case(20, "many", "skato"), counted_case(300, "many", "carrier"),
    counted_case(100, "many", "bootstrap"), ranked_case(15, "many"), convolved_case(200, "one"),
    gaussian_case(60, "opposite", "skato")
  )
  for (make in makers) {
    case <- case_near(make, 11)
    result <- quiet_test(case$g, case$null, case$test, case$method, control = hand_over_early)
    expect_identical(result$method, paste0(case$method, "_tail"))
    expect_ratio(result$p_value, case$truth, 0.25)
    expect_within_error(result, case$truth)
    # Only an adaptive test can report more than the wanted error, for a near tie of its members.
    if (is.na(result$best)) expect_lt(result$p_error, 0.1 * result$p_value)
  }
})

test_that("it gives mid-p-values and components, the same on any threads and vectors", {
  withr::local_seed(2)
  study <- simulate_study(n = 600, counts = c(2, 3, 5, 8), cases = 0.05, effect = 4)
  run <- function(...) quiet_test(study$g, study$null, "aspu", ..., seed = 1, components = TRUE)
  exact <- run("exact")
  tail <- run("carrier", control = hand_over_early)
  expect_lt(exact$p_value[1], 1e-8)
  expect_ratio(c(tail$p_value, tail$p_mid), c(exact$p_value, exact$p_mid), 0.3)
  expect_identical(at_vector_level(1, run("carrier", control = hand_over_early, threads = 1)), tail)
})

test_that("it agrees with counting where both reach, when covariates are allowed for", {
  withr::local_seed(3)
  cases <- list(
    list(simulate_study(n = 300, counts = c(9, 12, 20), effect = 1.1), "conditional"),
    list(simulate_study(n = 300, counts = c(9, 12, 20), effect = 1), "bootstrap"),
    list(simulate_study(n = 300, counts = c(3, 5, 9), cases = NA, effect = 0.7), "permutation")
  )
  for (case in cases) {
    run <- function(...) quiet_test(case[[1]]$g, case[[1]]$null, "skato", case[[2]], ..., seed = 1)
    tail <- run(control = hand_over_early)
    counted <- run(resamples = 3e6)
    expect_match(tail$method, "_tail")
    expect_lt(counted$p_error, 0.2 * counted$p_value)
    expect_within_error(tail, counted$p_value, counted$p_error)
  }
})

test_that("beyond the smallest p-value there is a bound, and further on request", {
  people <- data.frame(y = rep(c(1, 0, 1, 0), c(40, 20, 60, 1880)))
  g <- rep(1:0, c(60, 1940))
  run <- function(...) {
    quiet_test(g, rv_null(y ~ 1, people), "burden", seed = 1, control = rv_control(...))
  }
  expect_identical(run()$status, "upper_bound")
  expect_ratio(run()$p_value, 1e-20, 1e-9)
  further <- run(smallest_p = 1e-60)
  expect_identical(further$status, "ok")
  expect_within_error(further, stats::phyper(39, 100, 1900, 60, lower.tail = FALSE))
})

test_that("a flat statistic and carriers of tiny risk do not hide the observed value", {
  withr::local_seed(4)
  x <- c(rep(3, 6), rep(-2, 7), stats::rnorm(1987))
  y <- c(rep(0:1, 3), rep(1, 7), stats::rbinom(1987, 1, stats::plogis(1.2 * x[-(1:13)] - 2.5)))
  g <- cbind(rep(1:0, c(6, 1994)), rep(c(0, 1, 0), c(6, 7, 1987)))
  null <- rv_null(y ~ x, data.frame(x, y))
  tests <- list(rv_spu(Inf), "burden")
  tail <- quiet_test(g, null, tests, "carrier", seed = 1, control = hand_over_early)
  expect_identical(tail$status, c("ok", "ok"))
  expect_ratio(tail$p_value, quiet_test(g, null, tests, "exact")$p_value, 0.3)
})

test_that("the refitted bootstrap, which has no far tail, marks an empty count as a bound", {
  withr::local_seed(5)
  study <- simulate_study(n = 100, counts = c(10, 10), effect = 6)
  control <- rv_control(max_resamples = 1000, bootstrap = "refit")
  result <- quiet_test(study$g, study$null, "burden", "bootstrap", control = control)
  expect_identical(c(result$method, result$status), c("bootstrap", "upper_bound"))
  expect_equal(result$p_value, 1 / 1001)
})
