test_that("test_rows() drops components and rows of NAs, and keeps the order of the tests", {
  result <- fake_result(c(0.1, 0.01, 0.3, NA), test = c("z", "z", "a", "a"))
  result$component <- c(NA, "1", NA, NA)
  rows <- test_rows(result[result$p_value < 0.5, ])
  expect_equal(rows$set, c("G001", "G003"))
  expect_equal(levels(rows$test), c("z", "a"))
})

test_that("test_rows() needs only sets, tests and p-values, and names what is missing", {
  result <- fake_result(c(0.1, 0.01))
  expect_equal(test_rows(result[c("set", "test", "p_value")])$log10_p, c(-1, -2))
  expect_error(test_rows(result[c("set", "p_value")]), "\"test\"", class = "rarescore_error")
})

test_that("top_rows() gives each set once, at its best cut-off", {
  result <- fake_result(c(0.2, 0.01, 0.02, 0.1, NA), set = c("A", "B", "B", "C", "D"))
  expect_equal(top_rows(test_rows(result), 2)$p_value, c(0.01, 0.1))
  expect_equal(top_rows(test_rows(result), Inf)$set, c("B", "C", "A"))
})

test_that("the p-value stands in for a mid-p-value that is missing or has underflowed", {
  result <- fake_result(c(0.2, 0.1, 1e-308, NA), p_mid = c(0.1, NA, 1e-308, NA))
  result$log10_p[3] <- -500
  expect_equal(test_rows(result, mid_p = TRUE)$log10_p, c(-1, -1, -500, NA))
  expect_error(test_rows(result[1:12], mid_p = TRUE), "`p_mid`", class = "rarescore_error")
})
