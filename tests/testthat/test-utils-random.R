test_that("the user's stream and its kind neither matter nor change", {
  withr::local_seed(1)
  expected <- with_own_stream(5, stats::rnorm(2))
  withr::local_seed(2, .rng_kind = "L'Ecuyer-CMRG")
  before <- .Random.seed
  expect_identical(with_own_stream(5, stats::rnorm(2)), expected)
  expect_error(with_own_stream(5, stop("midway")), "midway")
  expect_identical(.Random.seed, before)
  RNGkind("default")
})

test_that("a stream that has not started is left unstarted", {
  withr::local_seed(1)
  rm(".Random.seed", envir = globalenv())
  with_own_stream(2^53, stats::runif(1))
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("a seed of NULL takes one number from the user's stream", {
  second <- withr::with_seed(1, stats::runif(2)[2])
  withr::local_seed(1)
  with_own_stream(as_seed(NULL), stats::runif(10))
  expect_identical(stats::runif(1), second)
})
