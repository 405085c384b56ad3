test_that("a path is only ever a local file", {
  expect_error(read_table_file("echo a,b"), "does not exist", class = "rarescore_error")
  expect_error(read_table_file(tempdir()), "is a folder")
  expect_error(read_table_file(1), "one string")

  odd <- local_path("echo a; $b {c} 100%s.txt")
  writeLines(c("a,b", "1,2"), odd)
  withr::local_dir(dirname(odd))
  expect_identical(read_table_file(basename(odd)), data.frame(a = 1L, b = 2L))
})
