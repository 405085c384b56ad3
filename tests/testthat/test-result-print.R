test_that("a short result prints whole and in order", {
  lines <- printed(fake_result(c(0.5, 1e-5, NA)))
  expect_match(lines[1], "3 rows, 3 sets, 1 test$")
  expect_match(lines[3], "^G001 .* 0.50 ")
  expect_match(lines[4], "^G002 .* 1.0e-05 ")
  expect_match(lines[5], "^G003 .* no_variants$")
  expect_false(any(grepl("Showing", lines)))
})

test_that("a long result prints its best rows and says so", {
  lines <- printed(fake_scan())
  expect_match(lines[3], "^G099 +skato")
  expect_match(lines[4], "^G001 +aspu")
  expect_match(lines[13], "top 10 rows by p-value")
  expect_length(grep("^G[0-9]", printed(fake_scan(), n = Inf)), 200)
  expect_error(print(fake_scan(), n = 0), "`n`", class = "rarescore_error")
})

test_that("components do not crowd out the tests' own rows", {
  result <- fake_result(c(0.01, 0.001, 0.5), component = c(NA, "2", NA))
  expect_equal(substr(printed(result, n = 2)[3:4], 1, 4), c("G001", "G003"))
  expect_match(printed(result)[2], "component")
})

test_that("bounds are marked and tiny p-values come from log10_p", {
  lines <- printed(fake_result(c(1e-7, 1e-308), log10_p = c(-7, -500), status = "upper_bound"))
  expect_match(lines[3], "<1.0e-07")
  expect_match(lines[4], "<1.0e-500")
})

test_that("long names still fit 80 columns", {
  withr::local_options(width = 80)
  result <- fake_result(c(1e-9, NA), set = strrep("A", 90), mask = strrep(c("x", "y"), 40))
  expect_lte(max(nchar(printed(result))), 80)
  expect_match(printed(result)[3], "1.0e-09")
})

test_that("any subset of rows or columns prints", {
  scan <- fake_scan()
  expect_match(printed(scan[0, ]), "0 rows")
  expect_match(printed(scan[0]), "200 rows")
  expect_match(printed(scan[c("set", "beta")])[2], "^set +beta$")
  expect_match(printed(scan[scan$p_value < 1e-3, ])[1], "4 rows, 2 sets")
  expect_match(printed(fake_result(rep(NA_real_, 30))), "the first 10 rows", all = FALSE)
  for (name in names(scan)) expect_match(printed(scan[name])[2], name)
})
