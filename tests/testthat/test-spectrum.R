test_that("eigenvalues and loadings equal LAPACK's", {
  withr::local_seed(1)
  for (size in c(1, 2, 3, 8, 9, 41)) {
    for (rank in unique(c(size, ceiling(size / 3)))) {
      a <- tcrossprod(matrix(stats::rnorm(size * rank), size)) * 1e-7
      direction <- stats::rnorm(size)
      found <- matrix(probe_spectrum(a, direction), 2)
      expected <- eigen(a, symmetric = TRUE)
      top <- order(found[1, ], decreasing = TRUE)[seq_len(rank)]
      expect_equal(1e7 * sort(found[1, ], TRUE), 1e7 * expected$values, tolerance = 1e-11)
      expect_equal(found[2, top], drop(direction %*% expected$vectors)[seq_len(rank)]^2)
      expect_equal(sum(found[2, ]), sum(direction^2))
    }
  }
})

test_that("repeated eigenvalues, a zero direction and a zero matrix are safe", {
  found <- matrix(probe_spectrum(diag(30) - 1 / 30, numeric(30)), 2)
  expect_equal(sort(found[1, ]), c(0, rep(1, 29)))
  expect_identical(found[2, ], numeric(30))
  expect_identical(matrix(probe_spectrum(matrix(0, 3, 3), 1:3), 2)[1, ], numeric(3))
})
