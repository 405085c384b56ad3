test_that("numbers are read in each convention that leaves no doubt", {
  expect_message(x <- column_of(c("1,5", "-0,125", "n/a")), "commas in \"x\".*decimal marks")
  expect_identical(x, c(1.5, -0.125, NA))
  expect_identical(column_of(c("1.234,5", "2,125"), ";"), c(1234.5, 2.125))
  expect_identical(column_of(c("\u22121.5", "\uff12")), c(-1.5, 2))
  for (mark in c(",", ".", " ", "\u00a0", "'")) {
    expect_identical(column_of(gsub("_", mark, c("1_234_567", "8_000"))), c(1234567, 8000))
  }
})

test_that("numbers in doubt are not guessed silently", {
  expect_identical(column_of(c("1,234", "12")), c("1,234", "12"))
  expect_identical(column_of(c("1,5", "2.5"), ";"), c("1,5", "2.5"))
  expect_warning(read_table_file(table_file("a;b\n1,5;1.234\n2;900\n")), "points in \"b\"")
  people <- data.frame(y = sin(1:30), x = sprintf("%d,125", rep(1:15, 2)))
  expect_error(rv_null(y ~ x, people), "plain numbers")
})

test_that("chromosomes written as real numbers are put right, and IDs are not", {
  table <- read_table_file(table_file("IID,chrom\n1.0,1.0\n2e0,2e0\nc,X\nd,GL1.1\n"), "chrom")
  expect_identical(table$chrom, c("1", "2", "X", "GL1.1"))
  expect_identical(table$IID, c("1.0", "2e0", "c", "d"))
})
