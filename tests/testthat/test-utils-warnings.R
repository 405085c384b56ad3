test_that("a warning is held back, and given once", {
  notes <- held_warnings()
  expect_silent(for (index in 1:3) notes$quietly(c(inform("aside"), warn("beware"))))
  expect_length(capture_warnings(notes$report()), 1)
  expect_warning(notes$report(), "beware")
})
