tall_example <- function(n, p) {
  withr::local_seed(n)
  list(
    x = cbind(1, matrix(rnorm(n * (p - 1)), n)), w = runif(n), b = rnorm(p) / 3,
    y = as.double(rbinom(n, 1, 0.3))
  )
}

kernel_results <- function(e) {
  basis <- orthonormal_basis(e$x, e$w)
  list(
    products = weighted_products(e$x, e$w), sums = tall_sums(e$x, e$w, FALSE),
    predictor = linear_predictor(list(x = e$x, offset = e$w), e$b), basis = basis,
    information = residual_information(basis, e$y), squares = basis_squares(basis),
    logistic = glm_terms(e$x, e$y, e$w, e$b, TRUE, TRUE),
    poisson = glm_terms(e$x, e$y, e$w, e$b, FALSE, TRUE), spans = column_spans(e$x)
  )
}

test_that("the kernels agree with R's algebra, around the ends of their blocks", {
  for (size in list(c(5, 1), c(127, 3), c(128, 2), c(129, 13), c(1000, 20))) {
    e <- tall_example(size[1], size[2])
    products <- crossprod(e$x * sqrt(e$w))
    basis <- backsolve(chol(products), t(e$x), transpose = TRUE)
    predictor <- drop(e$w + e$x %*% e$b)
    terms <- function(family) {
      mean <- family$linkinv(predictor)
      list(
        score = drop(crossprod(e$x, e$y - mean)),
        information = crossprod(e$x * sqrt(family$variance(mean)))
      )
    }
    expect_equal(tolerance = 1e-12, kernel_results(e), list(
      products = products, sums = drop(e$w %*% e$x), predictor = predictor, basis = basis,
      information = crossprod(t(basis) * e$y), squares = colSums(basis^2),
      logistic = terms(binomial()), poisson = terms(poisson()),
      spans = apply(e$x, 2, function(column) diff(range(column)))
    ))
    expect_equal(least_squares(e$x, e$y, e$w), unname(lm.wfit(e$x, e$y, e$w)$coefficients))
  }
})

test_that("every vector level gives the same bits", {
  e <- tall_example(1000, 13)
  best <- kernel_results(e)
  for (level in 0:1) expect_identical(at_vector_level(level, kernel_results(e)), best)
})

test_that("rows are taken and summed as R does, and a row that is not there is refused", {
  x <- matrix(as.double(1:12), 4, dimnames = list(NULL, c("a", "b", "c")))
  expect_identical(rows_of(x, c(4L, 1L, 1L)), x[c(4, 1, 1), ])
  expect_identical(rows_of(x, c(TRUE, FALSE, FALSE, TRUE)), x[c(1, 4), ])
  expect_identical(group_sums(x, c(3L, 0L, 1L, 3L), 3), unname(rbind(x[3, ], 0, x[1, ] + x[4, ])))
  expect_error(matrix_rows(x, 5L), "no such row")
  expect_error(group_sums(x, 1:4, 3), "do not match")
  expect_error(tall_sums(x, 1:3, FALSE), "do not match")
})
