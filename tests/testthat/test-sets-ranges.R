test_that("genomic ranges serve as sets", {
  skip_if_not_installed("GenomicRanges")
  withr::local_seed(1)
  study <- placed_study()
  expected <- scan_placed(study, lines_file(sets_in_each_format()$table))
  ranges <- GenomicRanges::GRanges(c("chr1:100-200", "chr1:300-399", "chr1:401-800"))
  ranges$gene <- c("A", "A", "B")
  ranges$snp <- "rs4"
  for (sets in list(ranges, GenomicRanges::split(ranges, ranges$gene))) {
    expect_identical(scan_placed(study, sets), expected)
  }
  expect_identical(rv_sets(stats::setNames(ranges, c("x", "x", "y")))$names, c("x", "y"))
  expect_identical(rv_sets(ranges[1, 0])$names, "chr1:100-200")
})
