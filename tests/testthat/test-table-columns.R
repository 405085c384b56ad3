test_that("IDs of any type become the text that a person would write", {
  expect_identical(
    as_id_text(c(100000, 1234567890123456, 1.5, NA)), c("100000", "1234567890123456", "1.5", NA)
  )
  expect_identical(as_id_text(100000L), "100000")
  expect_identical(as_id_text(factor(c("b", "007"))), c("b", "007"))
})
