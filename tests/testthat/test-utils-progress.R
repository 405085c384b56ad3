test_that("the progress bar survives being told more than once that all is done", {
  progress <- late_progress("Testing", 2, patience = 0)
  expect_no_error(for (finished in c(1, 2, 2)) progress$show(finished))
  progress$done()
})
