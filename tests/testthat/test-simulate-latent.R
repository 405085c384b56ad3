test_that("genotypes are those of thresholded normal vectors, rare or common", {
  withr::local_seed(1)
  for (frequency in list(c(0.02, 0.2, 0.05, 0.1), c(0.3, 0.8, 0.5, 0.2))) {
    for (linkage in list(list(0, "ar1"), list(0.9, "ar1"), list(0.4, "exchangeable"))) {
      study <- dense_study(
        n = 40000, frequency = frequency, rho = linkage[[1]], correlation = linkage[[2]]
      )
      expected <- reference_genotypes(40000, frequency, linkage[[1]], linkage[[2]])
      expect_same_patterns(study$genotypes, expected)
    }
  }
})

test_that("blocks are independent, and may be empty", {
  withr::local_seed(1)
  study <- dense_study(n = 40000, variants = c(2, 0, 2), frequency = 0.1, rho = 0.9)
  block <- function() reference_genotypes(40000, c(0.1, 0.1), 0.9)
  expect_same_patterns(study$genotypes, cbind(block(), block()))
})

test_that("frequencies of 0 and 1, a correlation of 1 and empty draws all work", {
  expect_equal(unname(colSums(dense_study(5, frequency = c(0, 1))$genotypes)), c(0, 20))
  for (correlation in c("ar1", "exchangeable")) {
    study <- function(...) dense_study(..., variants = 2, correlation = correlation)$genotypes
    expect_equal(sum(study(5, frequency = 0, rho = 0.5, effects = 1)), 0)
    twins <- study(200, frequency = 0.2, rho = 1)
    expect_equal(twins[, 1], twins[, 2])
  }
})
