test_that("people get two haplotypes of a pool, or one row of people", {
  withr::local_seed(1)
  pool <- rbind(c(1, 1, 0), c(0, 0, 1), 0, c(1, 0, 0))
  draw <- function() pool[sample.int(4, 10000, replace = TRUE), ]
  study <- dense_study(n = 10000, pool = pool)
  expect_same_patterns(study$genotypes, draw() + draw())
  expect_equal(study$variants$frequency, colMeans(pool))
  people <- dense_study(n = 10000, pool = 2 * pool, pool_of = "people")
  expect_same_patterns(people$genotypes, 2 * draw())
  expect_equal(people$variants$frequency, colMeans(pool))
})

test_that("a window is any run of neighbouring columns", {
  pool <- cbind(0, 1, 1, 0)
  windows <- vapply(1:30, function(seed) {
    study <- dense_study(n = 2, pool = pool, variants = 2, seed = seed)
    paste(c(study$genotypes[1, ], study$variants$frequency), collapse = "")
  }, "")
  expect_setequal(windows, c("0201", "2211", "2010"))
})

test_that("a pool with other values is refused", {
  expect_error(rv_design(5, pool = cbind(0:2)), "pool_of")
  expect_error(rv_design(5, pool = cbind(c(0, NA))), "missing calls")
  expect_error(rv_design(5, pool = "pool.txt"), "numeric matrix")
})
