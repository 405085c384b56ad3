exact_columns <- c("p_value", "p_mid", "map")

expect_enumerated <- function(study, test, reference = test) {
  result <- quiet_test(study$g, study$null, test, "exact")
  expect_ratio(unlist(result[exact_columns]), unlist(reference_exact(reference, study)[1:3]), 1e-6)
  expect_identical(c(result$p_error, result$resamples), c(0, 0))
}

test_that("exact equals an enumeration in R, with homozygotes and shared carriers", {
  withr::local_seed(1)
  for (cases in c(0.5, 0.1, 0.01)) {
    for (covariates in c(FALSE, TRUE)) {
      for (pool in c(4, 10, 14)) {
        study <- simulate_study(
          n = 700, counts = pmin(c(1, 1, 2, 3, 4, 6, 7), pool), cases = cases,
          covariates = covariates, pool = pool, homozygous = 0.15, effect = c(2, -1, 1)
        )
        for (test in four_tests) expect_enumerated(study, test)
      }
    }
  }
})

test_that("joined halves equal the enumeration for every power and side", {
  withr::local_seed(2)
  w <- c(1, 2, 0.5, 1, 3, 1, 1)
  for (cases in c(0.5, 0.02)) {
    for (covariates in c(FALSE, TRUE)) {
      study <- simulate_study(
        n = 400, counts = c(1, 1, 2, 2, 2, 3, 4), cases = cases, covariates = covariates, pool = 60,
        homozygous = 0.15, effect = c(2, -2, 2)
      )
      expect_enumerated(study, "skat")
      for (gamma in c(1, 2, 3, 8, Inf)) {
        expect_enumerated(study, rv_spu(gamma, w), function(u) reference_spu(u, w, gamma))
      }
      expect_enumerated(study, rv_burden(w, "greater"), function(u) 100 + u %*% w)
      expect_enumerated(study, rv_spu(3, w, "less"), function(u) 1000 - u^3 %*% w)
    }
  }
})

test_that("the components of an adaptive test are the exact tests on their own", {
  withr::local_seed(3)
  study <- simulate_study(n = 500, counts = c(1, 2, 2, 3, 3, 4, 7), cases = 0.1, effect = 1.5)
  adaptive <- quiet_test(study$g, study$null, "aspu", "exact", components = TRUE)
  alone <- quiet_test(study$g, study$null, lapply(c(1:8, Inf), rv_spu), "exact")
  expect_gte(adaptive$n_carriers[1], 21)
  expect_ratio(unlist(adaptive[-1, exact_columns]), unlist(alone[exact_columns]), 1e-6)
  expect_gte(adaptive$p_value[1], min(alone$p_value))
  expect_identical(
    at_vector_level(0, quiet_test(study$g, study$null, "skato", "exact", threads = 1)),
    quiet_test(study$g, study$null, "skato", "exact", threads = 2)
  )
})

test_that("40 carriers give the hypergeometric tail, and more give a status", {
  people <- data.frame(y = c(rep(1:0, c(25, 35)), rep(1:0, c(75, 865))))
  null <- rv_null(y ~ 1, people)
  g <- diag(1000)[, 1:60]
  result <- quiet_test(g[, 1:40], null, list(rv_burden("flat"), "aspu"), "exact")
  expect_ratio(result$p_value[1], stats::phyper(24, 100, 900, 40, lower.tail = FALSE), 1e-6)
  expect_ratio(result$map[1], stats::dhyper(40, 100, 900, 40), 1e-6)
  expect_identical(result$status, c("ok", "too_large"))
  expect_identical(quiet_test(g, null, "burden", "exact")$status, "too_large")
  expect_identical(quiet_test(rowSums(g[, 1:30]), null, "skat", "exact")$status, "too_large")
})

test_that("without covariates, exact is the SKAT package's", {
  skip_if_not_installed("SKAT")
  withr::local_seed(4)
  for (cases in c(0.5, 0.1, 0.01)) {
    study <- simulate_study(
      n = 1000, counts = c(1, 1, 2, 3, 5), cases = cases, covariates = FALSE, pool = 30,
      homozygous = 0.1, effect = 2
    )
    peer_null <- SKAT::SKAT_Null_Model(y ~ 1, study$people, out_type = "D", Adjustment = FALSE)
    for (test in c("burden", "skat")) {
      peer <- SKAT::SKATBinary(
        study$g, peer_null,
        method = c(burden = "Burden", skat = "SKAT")[[test]], method.bin = "ER"
      )
      expect_ratio(
        quiet_test(study$g, study$null, test, "exact")$p_value, peer$p.value.standard, 1e-6
      )
    }
  }
})

test_that("a recoded sum, whose weights have both signs, is exact too", {
  withr::local_seed(3)
  sizes <- 5:7
  g <- outer(rep(1:4, c(sizes, 22)), 1:3, "==") + 0
  y <- sample(rep(0:1, 20))
  cases <- as.matrix(expand.grid(0:5, 0:6, 0:7))
  chance <- apply(cases, 1, function(x) prod(choose(c(sizes, 22), c(x, 20 - sum(x)))))
  # Each is negatively correlated with both others, and the commonest most, so it is flipped.
  size_of <- function(counts) abs(sum(c(1, 1, -1) * (counts - sizes / 2)))
  expected <- sum(chance[apply(cases, 1, size_of) >= size_of(colSums(g * y))]) / choose(40, 20)
  result <- quiet_test(g, rv_null(y ~ 1, data.frame(y)), rv_sum(recode = TRUE), "exact")
  expect_ratio(result$p_value, expected, 1e-6)
})
