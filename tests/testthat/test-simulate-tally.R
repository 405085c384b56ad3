tally_of <- function(rows, alpha, mid_p = FALSE) {
  add_to_tally(new_tally(rows[1, ], alpha, mid_p), rows)
}

test_that("a p-value equal to the level is rejected, and a missing one is not", {
  rows <- fake_result(c(0.05 * (1 + 1e-14), 0.051, NA, 0.001))
  table <- power_table(tally_of(rows, c(0.05, 0.01)), 4)
  expect_equal(table$power, c(0.5, 0.25))
  expect_equal(table$untested, c(1, 1))
})

test_that("mid-p-values are used where there are any", {
  rows <- fake_result(c(0.08, 0.04, 0.2), p_mid = c(0.04, NA, 0.1))
  expect_equal(power_table(tally_of(rows, 0.05, mid_p = TRUE), 3)$power, 2 / 3)
})

test_that("a component that turns up late joins its test", {
  rows <- fake_result(rep(0.01, 3), test = c("a", "b", "a"), component = c(NA, NA, "late"))
  expect_equal(power_table(tally_of(rows, 0.05), 1)$test, c("a", "a", "b"))
})

test_that("a level that the draws cannot reach is pointed out", {
  tally <- tally_of(fake_result(0.5), c(0.05, 0.001))
  expect_warning(warn_of_too_few_draws(tally, 99), "cannot reach `alpha` = 0.001")
  expect_silent(warn_of_too_few_draws(tally, 999))
})

test_that("a round number of untested replicates is written out", {
  expect_message(report_untested(tally_of(fake_result(NA_real_), 0.05), 1e5), "100,000 of 100,000")
})
