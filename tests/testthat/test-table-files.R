test_that("a path is only ever a local file", {
  expect_error(read_table_file("echo a,b"), "does not exist", class = "rarescore_error")
  expect_error(read_table_file(tempdir()), "is a folder")
  expect_error(read_table_file(1), "one string")

  odd <- local_path("echo a; $b {c} 100%s.txt")
  writeLines(c("a,b", "1,2"), odd)
  withr::local_dir(dirname(odd))
  expect_identical(read_table_file(basename(odd)), data.frame(a = 1L, b = 2L))
})

test_that("a path may have accents and start at the home folder", {
  skip_on_os("windows")
  skip_if_not(l10n_info()[["UTF-8"]])
  path <- table_file("a,b\n1,2\n", "donn\u00e9es ~ `x` & 'y'.gz")
  withr::local_envvar(HOME = dirname(path))
  skip_if_not(path.expand("~") == dirname(path))
  expect_identical(read_table_file(file.path("~", basename(path))), data.frame(a = 1L, b = 2L))
  write_atomically("~/\u00e9 $x.tsv", function(draft) is.null(writeLines("z", draft)))
  expect_identical(readLines(file.path(dirname(path), "\u00e9 $x.tsv")), "z")
})

test_that("a write that fails leaves the old file, and nothing beside it", {
  path <- table_file("old\n")
  expect_error(
    write_atomically(path, function(draft) !file.create(draft)), "table.txt\" cannot be written"
  )
  expect_identical(readLines(path), "old")
  expect_identical(list.files(dirname(path), all.files = TRUE, no.. = TRUE), "table.txt")
  expect_error(write_atomically(file.path(path, "x"), file.create), "folder does not exist")
  expect_error(write_atomically(dirname(path), file.create), "is a folder")
})
