test_that("chromosomes get one spelling, unless the species has a 23 of its own", {
  expect_identical(
    canonical_chroms(c("chr3", "CHRx", "23", "24", "chrM", NA, "Un_a"), human = TRUE),
    c("3", "X", "X", "Y", "MT", NA, "Un_a")
  )
  expect_identical(canonical_chroms("chr23", human = FALSE), "23")
  expect_true(could_be_human(c("1", "23")))
  expect_false(could_be_human(c("23", "chrX")))
  expect_false(could_be_human(c("23", "29")))
})

test_that("only names that spell a site give a position", {
  sites <- parse_site_names(c("chr1:100:A:GT", "2:5", "rs1", NA))
  expect_identical(sites$pos, c(100L, 5L, NA, NA))
  expect_identical(sites$alt, c("GT", NA, NA, NA))
})

test_that("a set has a span only on one known chromosome", {
  pos <- c(9L, 2L, 1L, 1L, 4L, NA)
  spans <- set_spans(4, c(1, 1, 2, 2, 4, 4), c("1", "1", "1", "2", "1", NA), pos, pos + 1L)
  none <- rep(NA, 3)
  expect_identical(spans, list(chrom = c("1", none), start = c(2L, none), end = c(10L, none)))
})

test_that("the usual spellings of a site are read, and IDs that resemble them are not", {
  spellings <- c(
    "1:100:A:G", "1:100_A/G", "1_100_A_G", "1-100-A-G", "1:100A>G", "1:100:A>G", "1:100_A_G",
    "1:100-A-G", "1:100_A/G_GENE:lof", "1_100_A_G_b38"
  )
  expect_identical(unique(do.call(site_names, parse_site_names(spellings)[-3])), "1:100:A:G")
  odd <- parse_site_names(c("Un_gl1_5_A_G", "1:5:N:<DUP:TANDEM>"))
  expect_identical(c(odd$chrom[1], odd$alt[2]), c("Un_gl1", "<DUP:TANDEM>"))
  others <- c("mog_0", "probe_12_left_2", "1:100-200", "1:99999999999:A:G", ":1", "1:100:A:", "")
  expect_identical(parse_site_names(others)$pos, rep(NA_integer_, 7))
})
