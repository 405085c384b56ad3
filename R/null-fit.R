# Fits the null model to a design, and reduces it to what the engine needs.

# `design` has the trait `y`, the model matrix `x`, an `offset`, `binary`, the samples' `ids` (or
# NULL) and their `rows` in the data. The samples are put in an order that their own data decide, so
# that not even the last bit of a result depends on the order of a file.
fit_null <- function(design) {
  check_design(design)
  keys <- c(asplit(design$x, 2), list(design$offset, design$y))
  keys <- lapply(unname(keys), as.vector)
  sorted <- do.call(order, c(keys, if (!is.null(design$ids)) list(design$ids), method = "radix"))
  design <- subset_design(design, sorted)
  design$x <- independent_columns(design$x)

  mean <- if (design$binary) logistic_mean(design) else linear_mean(design)
  variance <- if (design$binary) {
    mean$fitted * (1 - mean$fitted)
  } else {
    rep(residual_variance(design, mean$fitted), length(sorted))
  }
  basis <- orthonormal_basis(design$x, variance)
  c(design, list(
    coefficients = mean$coefficients,
    normal = !design$binary && looks_normal(design$y - mean$fitted),
    engine = list(
      binary = design$binary, cases = if (design$binary) sum(design$y) else NA_real_,
      trait = design$y, mean = mean$fitted, variance = variance,
      trait_deviation = stats::sd(design$y), basis = basis,
      residual_information = residual_information(basis, design$y - mean$fitted),
      kind = data.table::rleidv(lapply(keys, `[`, sorted))
    )
  ))
}

subset_design <- function(design, keep) {
  list(
    y = design$y[keep], x = design$x[keep, , drop = FALSE], offset = design$offset[keep],
    ids = design$ids[keep], rows = design$rows[keep], binary = design$binary,
    trait_name = design$trait_name
  )
}

check_design <- function(design) {
  n <- length(design$y)
  if (n <= ncol(design$x)) {
    abort(
      sprintf(
        "The null model has %s and only %s with complete data.",
        count_of(ncol(design$x), "coefficient"), count_of(n, "sample")
      ),
      "Check the data for missing values, and for a text column that should be a number."
    )
  }
  if (all(design$y == design$y[1])) {
    abort(
      sprintf("The trait `%s` is constant in the %s.", design$trait_name, count_of(n, "sample")),
      "A test needs a trait that varies: check the column and its coding."
    )
  }
}

independent_columns <- function(x) {
  decomposition <- qr(x)
  if (decomposition$rank == ncol(x)) {
    return(x)
  }
  aliased <- decomposition$pivot[-seq_len(decomposition$rank)]
  warn(
    sprintf(
      "Left out of the null model, as constant or collinear with other covariates: %s.",
      some_of(colnames(x)[aliased], 10)
    ),
    "The tests are the same without them."
  )
  x[, -aliased, drop = FALSE]
}

# One product for each sample, summed in a fixed order: a BLAS may round equal rows differently.
linear_predictor <- function(design, coefficients) {
  predictor <- design$offset
  for (j in seq_along(coefficients)) predictor <- predictor + design$x[, j] * coefficients[[j]]
  predictor
}

linear_mean <- function(design) {
  coefficients <- stats::lm.fit(design$x, design$y - design$offset)$coefficients
  list(coefficients = coefficients, fitted = linear_predictor(design, coefficients))
}

residual_variance <- function(design, fitted) {
  squares <- sum((design$y - fitted)^2)
  if (squares <= 1e-20 * sum((design$y - mean(design$y))^2)) {
    abort(
      sprintf("The covariates explain the trait `%s` entirely.", design$trait_name),
      "Remove the covariate that repeats the trait."
    )
  }
  squares / (length(fitted) - ncol(design$x))
}

# A rare variant's score is a sum of few residuals, so it is normal only if they are. Each limit is
# what a normal sample of this size rarely passes, plus a margin too small to matter.
looks_normal <- function(residuals) {
  n <- length(residuals)
  z <- residuals / sqrt(mean(residuals^2))
  abs(mean(z^3)) < 0.05 + 3 * sqrt(6 / n) && mean(z^4) - 3 < 0.1 + 4 * sqrt(24 / n) &&
    max(abs(z)) < stats::qnorm(0.0005 / n, lower.tail = FALSE)
}

logistic_mean <- function(design) {
  family <- stats::binomial()
  fit <- suppressWarnings(stats::glm.fit(
    design$x, design$y,
    offset = design$offset, family = family, control = list(maxit = 50)
  ))
  # glm stops at eight digits, but a tie such as U against -U needs the means to the last one.
  coefficients <- fit$coefficients
  for (step in 1:2) {
    fitted <- family$linkinv(linear_predictor(design, coefficients))
    root <- sqrt(fitted * (1 - fitted))
    change <- stats::lm.fit(design$x * root, (design$y - fitted) / root, tol = 1e-12)$coefficients
    coefficients <- coefficients + change
  }
  fitted <- if (!anyNA(coefficients)) family$linkinv(linear_predictor(design, coefficients))
  check_convergence(design, fit$converged && !is.null(fitted), fitted, change)
  list(coefficients = coefficients, fitted = fitted)
}

# A finite fit has stopped moving by now. A coefficient that still moves is on its way to infinity.
check_convergence <- function(design, converged, fitted, change) {
  moves <- abs(change) * apply(design$x, 2, function(column) diff(range(column)))
  culprits <- some_of(colnames(design$x)[is.na(moves) | moves > 0.01], 10)
  if (!converged || all(abs(design$y - fitted) < 1e-6)) {
    abort(
      sprintf("The null model for `%s` did not converge.", design$trait_name),
      if (nzchar(culprits)) sprintf("These covariates separate cases from controls: %s.", culprits),
      "Remove or merge the covariates that predict the trait perfectly."
    )
  }
  if (nzchar(culprits)) {
    warn(
      sprintf("These covariates mark samples that are all cases or all controls: %s.", culprits),
      "Those samples add nothing to the tests. Merge small groups to use them."
    )
  }
}

residual_information <- function(basis, residuals) crossprod(t(basis) * residuals)

# Z = X R^-1, one column a sample, where R'R = X'WX. Then Z'WZ = I, and the intercept stays first.
orthonormal_basis <- function(x, variance) {
  triangle <- qr.R(qr(x * sqrt(variance), tol = 0))
  backsolve(triangle, t(x), transpose = TRUE)
}
