test_that("summary() counts each test's sets, statuses, methods and hits", {
  overview <- do.call(summary, list(fake_scan(), top = 2), envir = globalenv())
  expect_equal(overview$tests$test, c("skato", "aspu"))
  expect_equal(overview$tests$n_sets, c(100, 100))
  expect_equal(overview$tests$n_tested, c(99, 99))
  expect_equal(overview$tests$threshold, rep(0.05 / 99, 2))
  expect_equal(overview$tests$n_significant, c(1, 1))
  expect_equal(overview$statuses["aspu", ], c(no_variants = 1, ok = 99))
  expect_equal(overview$methods["aspu", ], c(asymptotic = 0, carrier = 99))
  expect_equal(overview$top$set, c("G099", "G001", "G001", "G002"))
})

test_that("genomic inflation recovers the scale of the statistics", {
  statistics <- 1.3 * stats::qchisq(stats::ppoints(101), df = 1)
  result <- fake_result(stats::pchisq(statistics, df = 1, lower.tail = FALSE))
  expect_equal(summary(result)$tests$inflation, 1.3)
})

test_that("a summary prints each test within 80 columns", {
  withr::local_options(width = 80)
  lines <- printed(summary(fake_scan()))
  expect_equal(lines[1], "skato: 100 sets, 99 p-values")
  expect_equal(lines[2], "  Status: ok 99, no_variants 1")
  expect_match(lines[4], "Significant: 1 at p < 5.1e-04")
  expect_match(lines, "^G099 .*1.0e-08", all = FALSE)
  expect_lte(max(nchar(lines)), 80)
})

test_that("a result without rows, p-values or most columns has a summary", {
  expect_equal(printed(summary(fake_scan()[0, ])), "No tests to summarise.")
  expect_equal(
    printed(summary(fake_result(NA_real_))),
    c("skat: 1 set, 0 p-values", "  Status: no_variants 1")
  )
  bare <- fake_scan()[c("set", "test", "log10_p")]
  expect_match(printed(summary(bare)), "^G099 +1.0e-08", all = FALSE)
})

test_that("summary() checks its arguments", {
  expect_error(summary(fake_scan(), alpha = 0), "`alpha`", class = "rarescore_error")
  expect_error(summary(fake_scan(), top = 1.5), "`top`", class = "rarescore_error")
  expect_error(summary(fake_scan(), level = 0.1), "`level`", class = "rarescore_error")
  expect_error(summary(fake_scan()["set"]), "`object` lacks", class = "rarescore_error")
})

test_that("the threshold leaves out sets that cannot reach it, and those not tested", {
  map <- c(1e-9, NA, rep(0.03, 20), NA)
  result <- fake_result(c(0.02, 0.5, rep(0.03, 20), NA), map = map)
  overview <- summary(result)
  expect_equal(overview$tests$n_effective, 2)
  expect_equal(overview$tests$n_significant, 1)
  expect_match(printed(overview), "p < 0.025 (0.05 / 2 effective tests)", fixed = TRUE, all = FALSE)
})

test_that("mid-p-values change the threshold and the ranking, but not the rows' own values", {
  result <- fake_result(c(0.012, 0.015, rep(0.03, 20)), map = c(0, 0.015, rep(0.03, 20)))
  result$p_mid[-1] <- result$p_value[-1] / 2
  overview <- summary(result, top = 2, mid_p = TRUE)
  expect_equal(overview$tests$n_effective, 4)
  expect_equal(overview$top, as.data.frame(result)[2:1, ])
  expect_match(printed(overview), "^G002 .* 0.015 +0.0075", all = FALSE)
})
