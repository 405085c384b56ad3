test_that("regions hold what a loop over all sites finds, in unsorted input", {
  withr::local_seed(2)
  g <- mixed_genotypes(10, 80)
  sites <- sites_for(g, sample(c("chr1", "chr2", "chrX"), 80, TRUE), sample(60, 80, TRUE))
  start <- sample(60, 30, TRUE)
  regions <- data.frame(
    set = sample(letters[1:12], 30, TRUE), chrom = sample(c(1, 2, 23, 7), 30, TRUE),
    start = start, end = start + sample(0:15, 30, TRUE)
  )
  pairs <- expand.grid(entry = 1:30, site = 1:80)
  pos <- sites$pos[pairs$site]
  chrom <- c(chr1 = 1, chr2 = 2, chrX = 23)[sites$chrom[pairs$site]]
  asked <- regions[pairs$entry, ]
  pairs$set <- match(asked$set, unique(regions$set))
  pairs <- pairs[chrom == asked$chrom & pos >= asked$start & pos <= asked$end, ]
  pairs <- pairs[!duplicated(pairs[c("set", "site")]), ]
  pairs <- pairs[order(pairs$set, pairs$site), ]

  for (input in each_format(g, sites)) {
    variants <- suppressMessages(open_input(input, regions))
    expect_identical(variants$sets$set, unique(regions$set))
    expect_identical(variants$sites$id, sites$id[sort(unique(pairs$site))])
    expect_identical(variants$sites$id[variants$members$site], sites$id[pairs$site])
    expect_identical(variants$members$set, pairs$set)
    expect_identical(variants$members$entry, pairs$entry)
  }
})

test_that("variants are found by ID or by place, and the rest are reported once", {
  g <- mixed_genotypes(10, 5)
  sites <- sites_for(g, alt = c("G", "G", "G", "AT", "G"))
  sets <- list(A = c("chr1:200:a:g", "rs1", "rs2"), B = c("rs9", "1:400:A:ATT"), C = "1:300:G:A")
  for (input in each_format(g, sites)) {
    expect_message(variants <- open_input(input, sets), "2 of 6 listed variants \\(\"rs9\"")
    expect_identical(
      variants$members, data.frame(set = c(1L, 1L, 3L), site = 1:3, entry = c(2L, 1L, 6L))
    )
    expect_identical(variants$sets, data.frame(
      set = names(sets), chrom = c("1", NA, "1"), start = c(100L, NA, 300L), end = c(200L, NA, 300L)
    ))
  }
})

test_that("a name of several records selects them all, with a warning", {
  g <- unname(mixed_genotypes(10, 3))
  rownames(g) <- 1:10
  sites <- transform(sites_for(g), id = c("same", ".", "same"))
  for (input in each_format(g, sites)) {
    expect_warning(
      variants <- suppressMessages(open_input(input, list(A = "same"))), "More than one variant"
    )
    expect_identical(variants$sites$pos, c(100L, 300L))
    expect_error(open_input(input, list(A = ".")), "No set matches")
  }
})

test_that("no match at all is an error that shows both sides", {
  g <- mixed_genotypes(10, 3)
  region <- data.frame(set = "A", chrom = 5, start = 1, end = 900)
  for (input in each_format(g, sites_for(g))) {
    expect_error(open_input(input, region), "5:1-900.*1:100.*genome build")
    expect_error(open_input(input, list(A = "x")), "\"x\".*rs1.*1:100:A:G")
  }
  expect_error(open_input(g, region), "variants = ")
  expect_error(open_input(g, list(A = character())), "ask for nothing")
})

test_that("column numbers serve a matrix only", {
  g <- mixed_genotypes(10, 4)
  variants <- open_input(g, list(A = c(4, 2, 4)))
  expect_identical(variants$sites$column, c(2L, 4L))
  expect_identical(variants$n_in_source, 4L)
  expect_identical(variants$read(2:1), reference_read(g[, c(4, 2)]))
  expect_error(open_input(g, list(A = 5)), "asks for column 5")
  expect_error(open_input(each_format(g, sites_for(g))[[2]], list(A = 1)), "in a matrix")
})

test_that("the alleles choose among the variants of one ID, and any of a record's IDs serves", {
  calls <- matrix(c("0/1", "0/2", "0/0"), 3, 3, dimnames = list(letters[1:3], NULL))
  sites <- sites_for(calls, chrom = "01", alt = "G,T")
  sites$id <- c("rs1", "1:200:A:G", "rs3;rs33")
  path <- write_vcf(calls, local_path("g.vcf"), sites)
  found <- function(sets) {
    sites <- suppressMessages(open_input(path, sets))$sites
    paste(sites$pos, sites$alt)
  }
  expect_identical(found(list(A = "1:200:A:G")), "200 G")
  expect_warning(expect_identical(found(list(A = "rs33")), c("300 G", "300 T")), "More than one")
  listed <- data.frame(
    gene = "A", CHROM = 1, POS = c(9999, 200), ID = c("rs1", "."), REF = "A", ALT = "T"
  )
  expect_identical(found(listed), c("100 T", "200 T"))
  expect_identical(
    found(data.frame(set = "A", chrom = 1, start = 1, end = 100)), c("100 G", "100 T")
  )
  expect_identical(anyDuplicated(open_input(path, rv_single_variants())$sets$set), 0L)
})

test_that("an indel's alleles may be swapped only where the format does not record REF", {
  g <- mixed_genotypes(20, 2)
  sites <- sites_for(g, ref = "A", alt = c("AT", "G"))
  sets <- list(A = c("1:100:AT:A", "1:200:A:G"))
  said <- capture_messages(opened <- open_input(write_bed(g, local_path("g"), sites), sets))
  expect_match(said, "Matched 1 indel with the alleles swapped", all = FALSE)
  expect_identical(opened$sites$ref, c("AT", "A"))
  opened <- suppressMessages(open_input(write_vcf(g, local_path("g.vcf"), sites), sets))
  expect_identical(opened$sites$pos, 200L)
})
