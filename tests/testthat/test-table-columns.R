test_that("IDs of any type become the text that a person would write", {
  expect_identical(
    as_id_text(c(100000, 1234567890123456, 1.5, NA)), c("100000", "1234567890123456", "1.5", NA)
  )
  expect_identical(as_id_text(100000L), "100000")
  expect_identical(as_id_text(factor(c("b", "007"))), c("b", "007"))
})

test_that("64-bit and labelled numbers give their digits", {
  bytes <- c(0, 0x20, rep(0, 5), 1, rep(0, 7), 12, rep(255, 8), 128, rep(0, 7), 127, rep(255, 7))
  long <- structure(readBin(as.raw(bytes), "double", 5, endian = "big"), class = "integer64")
  expect_identical(as_id_text(long), c("9007199254740993", "12", "-1", NA, "9223372036854775807"))
  expect_identical(as_id_text(structure(1e5, class = "labelled")), "100000")
})
