rows_matched <- function(phenotyped, genotyped) {
  null <- rv_null(y ~ 1, data.frame(IID = phenotyped, y = sin(seq_along(phenotyped))))
  g <- matrix(0, length(genotyped), 1, dimnames = list(genotyped, NULL))
  matched <- suppressMessages(match_samples(null, rv_genotypes(g)))
  testthat::expect_identical(genotyped[matched$rows], matched$null$ids)
  sort(matched$rows)
}

test_that("IDs that look like one number stay distinct", {
  ids <- c("0012", "012", "12", "100000", "1e5", "NA12878")
  expect_identical(rows_matched(ids, rev(ids)), 1:6)
  expect_identical(rows_matched(c(12, 1e5, 7, 8), c(ids, "7", "8")), c(3L, 4L, 7L, 8L))
  expect_error(rows_matched(c(12, 12, 1), ids), "twice.*rows 1, 2.*As numbers")
  expect_error(rows_matched(c(1, 2, 2^60), ids), "too long")
})

test_that("each cause is named: in an error for all samples, in a warning for some", {
  ids <- paste0("00", 1:4, "a")
  faults <- list(
    list("family ID", paste0("0_", ids), ids), list("family ID", ids, paste0(ids, "_", ids)),
    list("family ID", paste0("a_", 1:4), paste0("a_", 1:4, "_a_", 1:4)),
    list("letter case", toupper(ids), ids), list("stray spaces", paste0(ids, " "), ids),
    list("X before a digit", ids, make.names(ids)), list("leading zeros", 1:4, paste0("00", 1:4)),
    list("as numbers", paste0(1:4, "e+05"), paste0(1:4, "00000")),
    list("a mix", paste0("X0", 1:4), as.character(1:4))
  )
  shared <- paste0("s", 1:5)
  for (fault in faults) {
    expect_error(rows_matched(fault[[2]], fault[[3]]), paste0("share no sample ID.*", fault[[1]]))
    expect_warning(
      rows <- rows_matched(c(shared, fault[[2]]), c(shared, fault[[3]])),
      paste0("4 samples.*phenotypes have.*genotypes have.*", fault[[1]])
    )
    expect_identical(rows, 1:5)
  }
  expect_error(rows_matched(letters[1:4], ids), "\"a\".*\"001a\".*Set `id`")
  expect_no_warning(rows_matched(c(shared, "F1_1"), c(shared, "F2_1")))
})
