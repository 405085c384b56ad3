test_that("only the package's own errors become NULL", {
  expect_null(null_if_refused(abort("refused")))
  expect_error(null_if_refused(stop("broken")), "broken")
})
