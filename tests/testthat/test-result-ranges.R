skip_if_not_installed("GenomicRanges")

test_that("a result and a table of variants turn into ranges", {
  withr::local_seed(1)
  study <- placed_study()
  result <- scan_placed(study, list(A = c("rs1", "rs3"), B = "rs0"), "burden")
  expect_message(placed <- rv_granges(result), "1 row with no single place")
  expect_identical(as.character(placed), c("1:100-300", "unplaced:1-0"))
  expect_identical(placed$p_value, result$p_value)
  variants <- suppressMessages(rv_variants(study$genotypes, study$null, resamples = 99))
  expect_identical(GenomicRanges::end(rv_granges(variants)), variants$pos)
  expect_error(rv_granges(1), "`result` must be")
})
