conditioned_study <- function() {
  withr::local_seed(1)
  g <- matrix(rbinom(400 * 8, 2, rep(c(0.3, rep(0.02, 6), 0), each = 400)), 400)
  dimnames(g) <- list(paste0("S", 1:400), paste0("rs", 1:8))
  people <- data.frame(IID = rownames(g), age = rnorm(400), rs1 = g[, 1], rs2 = g[, 2])
  people$y <- rbinom(400, 1, plogis(g[, 1] - 1))
  list(g = g, people = people, null = rv_null(y ~ age, people), sets = list(A = paste0("rs", 2:7)))
}

test_that("conditioning equals fitting the variants by hand, in every format", {
  study <- conditioned_study()
  scan <- function(x, null, ...) quiet_scan(x, null, study$sets, max_maf = 0.05, seed = 1, ...)
  by_hand <- scan(study$g, rv_null(y ~ age + rs2 + rs1, study$people))
  expect_false(identical(by_hand$p_value, scan(study$g, study$null)$p_value))
  expect_identical(scan(study$g, study$null, condition = 2:1), by_hand)
  expect_identical(scan(2 - study$g, study$null, condition = 2:1), by_hand)
  for (x in each_format(study$g, sites_for(study$g))) {
    conditioned <- scan(x, study$null, condition = c("rs2", "1:100:A:G"))
    expect_identical(conditioned[-(2:4)], by_hand[-(2:4)])
  }
})

test_that("conditioning follows samples that pair by position", {
  study <- conditioned_study()
  people <- study$people[-1]
  g <- unname(study$g)
  expect_identical(
    quiet_test(g, rv_null(y ~ age, people), "skat", seed = 1, condition = 1),
    quiet_test(g, rv_null(y ~ age + rs1, people), "skat", seed = 1)
  )
})

test_that("a variant that cannot be conditioned on is named", {
  study <- conditioned_study()
  test <- function(condition) quiet_test(study$g, study$null, condition = condition)
  expect_error(test(c("rs1", "rs99")), "lack: \"rs99\"", class = "rarescore_error")
  expect_error(test("rs8"), "\"rs8\": it does not vary")
  expect_error(test(NA), "`condition` must be")
  study$g[, 8] <- c(NA, rep(1, 399))
  expect_error(test(8), "\"column 8\": it does not vary")
  study$g[1:200, 1] <- NA
  expect_error(test("rs1"), "\"rs1\": missing")
})

test_that("rv_adjust() repeats a conditioned scan", {
  study <- conditioned_study()
  path <- write_vcf(study$g, local_path("g.vcf"), sites_for(study$g))
  hits <- quiet_scan(path, study$null, study$sets, "burden", max_maf = 0.05, condition = "rs1")
  adjust <- function(null, ...) {
    suppressMessages(
      rv_adjust(hits, "monte_carlo", path, null, study$sets, repeats = 9, seed = 1, ...)
    )
  }
  expect_identical(
    adjust(study$null, condition = "rs1"), adjust(rv_null(y ~ age + rs1, study$people))
  )
})

test_that("a person with several rows is one sample", {
  null <- list(ids = c("B", "A", "B"), rows = 1:3)
  genotypes <- rv_genotypes(c(A = 0, B = 1))
  expect_identical(match_samples(null, genotypes)$rows, 2:1)
})
