test_that("the default pool is mostly rare, with correlated neighbours", {
  pool <- as.matrix(rv_haplotypes(seed = 1))
  expect_equal(dim(pool), c(10000, 100))
  expect_equal(sum(colMeans(pool) < 0.01), 78)
  expect_gt(min(colSums(pool)), 0)
  correlations <- stats::cor(pool)
  at_distance <- function(gap) mean(correlations[row(correlations) - col(correlations) == gap])
  expect_gt(at_distance(1), 0.1)
  expect_lt(abs(at_distance(60)), 0.02)
})

test_that("a pool has the frequencies asked for", {
  pool <- rv_haplotypes(200, 3, c(0.1, 0, 0.75), seed = 1)
  expect_equal(Matrix::colSums(pool), c(20, 1, 150))
  expect_identical(rv_haplotypes(200, 3, function(count) c(0.1, 0, 0.75), seed = 1), pool)
  expect_error(rv_haplotypes(200, 3, c(0.1, 0.2)), "2 values for 3 variants")
})
