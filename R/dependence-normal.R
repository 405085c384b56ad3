# Relatives with a normal trait, by generalised least squares: see src/model/factored_relatives.cpp.
#
# In units of each row's own noise, the trait's covariance is the identity plus a multiple of each
# source of likeness (see related_pairs()). REML finds those multiples. Only the rows that have
# relatives need a Cholesky factor, and it is sparse.

# The most of the variance that a kinship may explain, and a grouping factor. The first keeps the
# covariance positive definite, given `least_eigenvalue`.
largest_heritability <- 0.98
largest_group_share <- 0.9999

# `deviations` are the rows' own, or NULL if they are equal.
fit_normal_relatives <- function(design, deviations) {
  if (!is.null(design$random)) check_residual_variation(design)
  deviations <- if (is.null(deviations)) 1 else deviations / mean(deviations)
  pairs <- related_pairs(design)
  triangle <- quick_triangle(design$x) %||% qr.R(qr(design$x, tol = 0))
  x <- t(backsolve(triangle, t(design$x), transpose = TRUE))
  start <- drop(crossprod(x, design$y - design$offset))
  data <- cbind(x, design$y - design$offset - drop(x %*% start)) / deviations
  limits <- rep(largest_group_share, ncol(pairs$shared))
  if (!is.null(design$kinship)) limits[1] <- largest_heritability

  fit <- fit_by_reml(pairs, data, limits, twins_noise = 0)
  shared_noise <- twins_shared_noise(pairs, fit)
  if (shared_noise > 0) {
    # Less of the twins' noise is then left to keep the covariance positive definite.
    limits[1] <- (1 - shared_noise) / (1 - shared_noise - 2 * least_eigenvalue)
    fit <- fit_by_reml(pairs, data, limits, shared_noise)
  }

  scores <- fit$solved / (fit$noise * deviations)
  residuals <- fit$solved[, ncol(data)] * deviations
  total <- 1 + sum(fit$ratios)
  list(
    coefficients = stats::setNames(backsolve(triangle, start + fit$change), colnames(design$x)),
    fitted = design$y - residuals, residuals = residuals, normal = TRUE,
    deviations = if (length(deviations) > 1) deviations * sqrt(fit$noise * total),
    engine = factored_engine(design, pairs, fit, scores, deviations * sqrt(fit$noise)),
    relatives = list(pairs = length(pairs$first), correlations = pairs$typical * fit$ratios / total)
  )
}

# `data` has the covariates and then the trait. Gives the `ratios` of each source's variance to the
# `noise`'s, the `change` in the coefficients, the `residuals`, and `solved`: the inverse covariance
# times the covariates and the residuals.
fit_by_reml <- function(pairs, data, limits, twins_noise) {
  last <- ncol(data)
  freedom <- nrow(data) - last + 1
  related <- related_covariance(pairs, twins_noise)
  together <- data[related$rows, , drop = FALSE]
  apart <- unrelated_products(data, pairs$own, related$rows)
  deviance <- function(shares) {
    ratios <- shares / (1 - shares)
    parts <- list(whitened_products(related$factor_at(ratios), together), apart(ratios))
    pivots <- diag(chol(parts[[1]]$products + parts[[2]]$products))
    parts[[1]]$log_size + parts[[2]]$log_size +
      2 * (sum(log(pivots[-last])) + freedom * log(pivots[last]))
  }
  shares <- if (length(pairs$first) == 0) {
    0 * limits
  } else if (length(limits) == 1) {
    stats::optimize(deviance, c(0, limits), tol = 5e-4)$minimum
  } else {
    stats::nlminb(0 * limits + 0.3, deviance, lower = 0, upper = limits)$par
  }
  ratios <- shares / (1 - shares)
  factor <- related$factor_at(ratios)
  solved <- data / drop(1 + pairs$own %*% ratios)
  if (!is.null(factor)) solved[related$rows, ] <- as.matrix(Matrix::solve(factor, together))
  products <- crossprod(data, solved)
  information <- products[-last, -last, drop = FALSE]
  change <- solve(information, products[-last, last])
  residuals <- drop(data %*% c(-change, 1))
  solved[, last] <- solved %*% c(-change, 1)
  noise <- sum(residuals * solved[, last]) / freedom
  list(
    ratios = ratios, noise = noise, change = change, residuals = residuals, solved = solved,
    information = information / noise, factor = factor, rows = related$rows
  )
}

# The `rows` that have relatives, and a function that gives their covariance's Cholesky factor.
related_covariance <- function(pairs, twins_noise) {
  rows <- sort(unique(c(pairs$first, pairs$second)))
  if (length(rows) == 0) {
    return(list(rows = rows, factor_at = function(ratios) NULL))
  }
  matrix <- Matrix::sparseMatrix(
    c(findInterval(pairs$first, rows), seq_along(rows)),
    c(findInterval(pairs$second, rows), seq_along(rows)),
    x = as.double(seq_len(length(pairs$first) + length(rows))), symmetric = TRUE
  )
  entry <- matrix@x
  sources <- rbind(pairs$shared, pairs$own[rows, , drop = FALSE])[entry, , drop = FALSE]
  noise <- c(twins_noise * pairs$is_twin, rep(1, length(rows)))[entry]
  factor <- NULL
  list(rows = rows, factor_at = function(ratios) {
    matrix@x <- noise + drop(sources %*% ratios)
    factor <<- if (is.null(factor)) {
      Matrix::Cholesky(matrix, LDL = FALSE, super = NA)
    } else {
      Matrix::update(factor, matrix)
    }
  })
}

lower_triangle <- function(factor) Matrix::tril(methods::as(factor, "CsparseMatrix"))

# The data's `products` under the inverse covariance, and the logarithm of its determinant.
whitened_products <- function(factor, data) {
  whitened <- Matrix::solve(factor, data[factor_order(factor), , drop = FALSE], system = "L")
  list(
    products = crossprod(as.matrix(whitened)),
    log_size = 2 * sum(log(Matrix::diag(lower_triangle(factor))))
  )
}

# The same for the rows that are not `related`, as a function of the ratios. Rows with nearly the
# same diagonal are summed once, so that the search does not pass over them.
unrelated_products <- function(data, own, related) {
  rows <- which(tabulate(related, nrow(data)) == 0)
  bins <- split(rows, as.integer(own[rows, 1] * 200))
  products <- vapply(bins, function(bin) crossprod(data[bin, , drop = FALSE]), diag(ncol(data)))
  means <- vapply(bins, function(bin) colMeans(own[bin, , drop = FALSE]), own[1, ])
  function(ratios) {
    variances <- 1 + drop(ratios %*% matrix(means, length(ratios)))
    list(
      products = matrix(matrix(products, ncol(data)^2) %*% (1 / variances), ncol(data)),
      log_size = sum(lengths(bins) * log(variances))
    )
  }
}

# The share of their noise that twins have in common, if they plainly differ less than it allows.
# That is so where one person was entered twice.
twins_shared_noise <- function(pairs, fit) {
  twins <- keep_pairs(pairs, pairs$is_twin)
  squares <- sum((fit$residuals[twins$first] - fit$residuals[twins$second])^2) / (2 * fit$noise)
  count <- length(twins$first)
  if (count == 0 || stats::pchisq(squares, count) > 0.001) 0 else min(1 - squares / count, 0.9)
}

# `scores` are each row's precision times the covariates and the residuals, and `units` the
# deviations of its own noise. The engine has a sample for each person.
factored_engine <- function(design, pairs, fit, scores, units) {
  person <- row_people(design)
  units <- rep_len(units, length(person))
  variance <- units^2 * drop(1 + pairs$own %*% fit$ratios)
  if (has_repeats(design)) {
    own <- keep_pairs(pairs, person[pairs$first] == person[pairs$second])
    shared <- units[own$first] * units[own$second] * drop(own$shared %*% fit$ratios)
    variance <- rowsum(variance + sum_over_pairs(own, shared, length(person)), person)[, 1]
    scores <- rowsum(scores, person)
  }
  weights <- unname(tabulate(person)^2 / variance)
  last <- ncol(scores)
  law <- new_law(
    "normal", unname(scores[, last]), 0 * weights, weights, slope_unit = 1 / stats::sd(design$y)
  )
  if (!can_use_copula(design)) check_mixed_normality(design, law)
  basis <- shared_basis(scores[, -last, drop = FALSE], fit$information, weights)
  if (is.null(fit$factor)) {
    return(new_engine(law, basis))
  }
  rows <- fit$rows[factor_order(fit$factor)]
  new_engine(law, basis, factored_relatives(lower_triangle(fit$factor), units[rows], person, rows))
}

factored_relatives <- function(triangle, units, person, rows) {
  triangle <- Matrix::drop0(triangle, tol = 1e-14)
  diagonal <- Matrix::diag(triangle) * units
  list(
    type = "factored_relatives", first_place = c(0L, cumsum(tabulate(person[rows], max(person)))),
    place = order(person[rows]) - 1L, unit = 1 / diagonal, start = triangle@p, row = triangle@i,
    value = triangle@x * units[triangle@i + 1] / rep(diagonal, diff(triangle@p))
  )
}
