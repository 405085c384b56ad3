test_that("p-values have two digits, also below the range of a double", {
  log10_p <- c(log10(c(1, 0.5, 0.0012, 1.234e-5, 9.99e-7)), -400.5, NA)
  expect_equal(
    format_log10_p(log10_p),
    c("1.0", "0.50", "0.0012", "1.2e-05", "1.0e-06", "3.2e-401", "NA")
  )
})

test_that("whole numbers print in full and others to three digits", {
  expect_equal(format_cells(c(123456789, 1e5, NA)), c("123456789", "100000", "NA"))
  expect_equal(format_cells(c(0.012345, 2)), c("0.0123", "2"))
})

test_that("a narrow console keeps the set and its p-value", {
  columns <- c("set", "method", "mac", "p_value")
  expect_output(print_columns(fake_result(0.5), columns), "^set +p_value\nG001 +0.50$", width = 20)
})
