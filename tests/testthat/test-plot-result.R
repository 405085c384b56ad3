test_that("one type gives a ggplot, and the default draws both on one page", {
  folder <- withr::local_tempdir()
  withr::with_pdf(file.path(folder, "%d.pdf"), onefile = FALSE, {
    expect_s3_class(plot(fake_scan(), "qq"), "ggplot")
    expect_s3_class(plot(fake_scan(), "manhattan"), "ggplot")
    expect_named(expect_invisible(plot(fake_scan())), c("manhattan", "qq"))
  })
  expect_length(list.files(folder), 1)
})

test_that("components and rows without a p-value are not plotted", {
  result <- fake_result(c(0.1, 0.01, NA, 0.5), component = c(NA, "2", NA, NA))
  expect_equal(plot(result, "manhattan")$data$set, c("G001", "G004"))
  expect_equal(plot(result, "qq")$data$set, c("G001", "G004"))
})

test_that("awkward results draw without complaint", {
  local_null_device()
  expect_silent(plot(fake_result(1)))
  expect_silent(plot(fake_result(c(0.1, NA), test = c("a", "b")), top = 0))
  expect_silent(plot(fake_result(c(1e-308, 0.2), log10_p = c(-900, -0.7), status = "upper_bound")))
  expect_silent(plot(fake_scan()[c("set", "test", "p_value")]))
})

test_that("plotting leaves the random stream alone", {
  local_null_device()
  withr::local_seed(1)
  before <- get(".Random.seed", globalenv())
  plot(fake_scan())
  expect_identical(get(".Random.seed", globalenv()), before)
})

test_that("plot() refuses what it cannot draw", {
  expect_error(plot(fake_result(NA_real_)), "no p-value", class = "rarescore_error")
  expect_error(plot(fake_scan()[0, ]), "no p-value", class = "rarescore_error")
  expect_error(plot(fake_scan(), "volcano"), "`type`", class = "rarescore_error")
  expect_error(plot(fake_scan(), main = "Title"), "`main`", class = "rarescore_error")
})
