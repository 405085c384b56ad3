test_that("each test is a family, without components and missing p-values", {
  result <- fake_result(
    c(0.01, 0.001, NA, 0.04, 0.6, 0.02),
    test = c("a", "a", "a", "a", "a", "b"), component = c(NA, "part", NA, NA, NA, NA)
  )
  expect_equal(rv_adjust(result)$p_adjusted, c(0.03, NA, NA, 0.12, 1, 0.02))
  expect_equal(rv_adjust(result, "fdr")$p_adjusted, c(0.03, NA, NA, 0.06, 0.6, 0.02))
})

test_that("the effective number leaves out sets that cannot be significant", {
  result <- fake_result(c(0.001, 0.02, 0.3, 0.5), map = c(1e-5, NA, 0.3, 0.25))
  expect_equal(rv_adjust(result, "effective")$p_adjusted, pmin(2 * result$p_value, 1))
  expect_equal(rv_adjust(result, "effective", alpha = 1)$p_adjusted[1], 0.004)
})

test_that("the column follows p_value, is printed, and is replaced by a second call", {
  result <- rv_adjust(rv_adjust(fake_scan(), "fdr"))
  expect_s3_class(result, "rv_result")
  expect_identical(result, rv_adjust(fake_scan()))
  expect_equal(match("p_adjusted", names(result)), match("p_value", names(result)) + 1)
  expect_match(printed(result)[3], "1.0e-08 +9.9e-07")
})

test_that("a result with no p-value or no row comes back with the column", {
  for (correction in plain_corrections) {
    expect_identical(rv_adjust(fake_result(NA_real_), correction)$p_adjusted, NA_real_)
    expect_identical(rv_adjust(fake_scan()[0, ], correction)$p_adjusted, numeric())
  }
})

test_that("arguments that would be ignored are refused", {
  expect_error(rv_adjust(fake_scan(), method = "fdr"), "does not use `method`")
  expect_error(rv_adjust(fake_scan(), "holm"), "`correction` must")
  expect_error(rv_adjust(0.01), "`result` must")
})
