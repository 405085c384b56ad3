# The linear algebra that the null models share.

null_if_singular <- function(code) tryCatch(code, error = function(error) NULL)

# X'WX, for one weight or one for each row.
weighted_products <- function(x, weights = 1) {
  if (length(weights) == 1) {
    return(tall_products(x, numeric(), FALSE) * weights)
  }
  tall_products(x, weights, FALSE)
}

# The R of a QR decomposition, from the cross-products, which is several times quicker. NULL unless
# the columns are so far from collinear that this loses no digits that matter.
quick_triangle <- function(x, weights = 1) safe_triangle(weighted_products(x, weights))

safe_triangle <- function(products) {
  triangle <- null_if_singular(chol(products))
  if (!is.null(triangle) && all(diag(triangle)^2 > 1e-3 * diag(products))) triangle
}

solve_by_triangle <- function(triangle, values) {
  drop(backsolve(triangle, backsolve(triangle, values, transpose = TRUE)))
}

# A second pass over the residuals restores the digits that the cross-products lose.
least_squares <- function(x, y, weights = 1) {
  triangle <- quick_triangle(x, weights)
  if (is.null(triangle)) {
    return(stats::lm.fit(x * sqrt(weights), y * sqrt(weights), tol = 1e-12)$coefficients)
  }
  solved <- function(values) solve_by_triangle(triangle, tall_sums(x, values * weights, FALSE))
  first <- solved(y)
  stats::setNames(first + solved(tall_predictor(x, -first, y, FALSE)), colnames(x))
}

linear_predictor <- function(design, coefficients) {
  tall_predictor(design$x, as.double(coefficients), design$offset, FALSE)
}

residual_information <- function(basis, residuals) tall_products(basis, residuals^2, TRUE)

# Z = X R^-1, one column a sample, where R'R = X'WX. Then Z'WZ = I, and the intercept stays first.
orthonormal_basis <- function(x, variance) {
  tall_basis(x, quick_triangle(x, variance) %||% qr.R(qr(x * sqrt(variance), tol = 0)))
}

# The same where the residuals' covariance with the parameters' scores, `shared`, is not WX.
shared_basis <- function(shared, information, variance) {
  unit_information(per_variance(shared, variance), information)
}

per_variance <- function(shared, variance) shared * replace(1 / variance, variance <= 0, 0)

# The same after a constant, for a model that has no intercept.
constant_and_shared_basis <- function(shared, information, variance) {
  triangle <- diag(sqrt(sum(variance)), ncol(shared) + 1)
  if (ncol(shared) > 0) triangle[-1, -1] <- chol(information)
  tall_basis(cbind(1, per_variance(shared, variance)), triangle)
}

# What Firth's penalty adds to the basis's score at the null model. `skew` is half the slope of the
# variance's logarithm in the linear predictor.
firth_score <- function(basis, variance, skew) {
  tall_sums(basis, variance * basis_squares(basis) * skew, TRUE)
}

# The covariates, one column a sample, on a scale where their information is the identity.
unit_information <- function(x, information) tall_basis(x, chol(information))
