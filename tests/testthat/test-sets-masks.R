test_that("each mask at each cut-off is the set of just those variants", {
  withr::local_seed(1)
  study <- placed_study()
  table <- data.frame(
    set = "A", variant = c(paste0("rs", 1:7), "1:100_A/G"),
    annotation = c("syn", "mis&splice", "lof", "mis,lof", "lof", "syn", NA, "lof")
  )
  masks <- lines_file(c("lof lof", "some splice,NULL"))
  alone <- list(a = 1, b = c(1, 3, 4), c = c(2, 7), d = c(2, 7))
  expected <- tested_part(scan_placed(study, alone))
  region <- data.frame(set = "A", chrom = 1, start = 1, end = 700)
  regenie <- lines_file(with(table[-7, ], paste(variant, set, annotation)))
  annotated <- lapply(list(table, regenie), function(x) rv_sets(region, annotations = x))
  for (sets in c(list(table), annotated)) {
    result <- scan_placed(study, sets, max_maf = c("singleton", 0.01), masks = masks)
    expect_identical(result$max_maf, rep(c(0, 0.01), 2, each = 2))
    expect_identical(tested_part(result), expected)
  }
  omnibus <- rv_omnibus("burden", c("singleton", 0.01), masks)
  result <- scan_placed(study, table, omnibus, components = TRUE, resamples = 99)
  expect_identical(result$component[2], "burden, lof, singleton")
  expect_equal(result$statistic[-1], expected$statistic[expected$test == "burden"])
})

test_that("faulty masks are refused", {
  expect_identical(as_masks(lines_file(c("mask\tclasses", "a\tx, y"))), list(a = c("x", "y")))
  expect_error(as_masks(lines_file(c("a x", "a y"))), "repeats the name of a mask in line 2")
  expect_error(as_masks("lof"), "existing file")
  expect_error(as_masks(stats::setNames(list("x"), NA)), "a name of its own")
  expect_error(scan_placed(placed_study(), list(A = "rs1"), masks = list(a = "x")), "`annotations`")
})

test_that("variants with no annotation, and classes with no variant, are reported", {
  withr::local_seed(9)
  study <- simulate_study(counts = c(2, 3, 4))
  colnames(study$g) <- c("rs1", "rs2", "rs3")
  annotations <- data.frame(
    set = "A", variant = c("rs1", "rs2", "RS3"), annotation = c("pLoF", "x", "x")
  )
  sets <- rv_sets(list(A = colnames(study$g)), annotations = annotations)
  said <- capture_messages(rv_scan(study$g, study$null, sets, masks = list(m = c("plof", "x"))))
  expect_match(said, "No annotation was found for 1 variant of the sets \\(\"rs3\"\\)", all = FALSE)
  expect_match(said, "these classes of the masks: \"plof\"", all = FALSE)
})
