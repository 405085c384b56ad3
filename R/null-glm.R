# Fits a generalised linear model of unrelated samples, to the last digit.

# The `coefficients`, `fitted` means and `residuals`, for a `family` such as binomial().
fit_glm <- function(design, family) {
  fit <- decided(design, "glm", quick_glm(design, family) %||% careful_glm(design, family))
  coefficients <- fit$coefficients
  fitted <- if (!anyNA(coefficients)) family$linkinv(linear_predictor(design, coefficients))
  if (!is_repeat_fit(design)) {
    converged <- fit$converged && !is.null(fitted) && any(abs(design$y - fitted) > 1e-6)
    check_convergence(design, converged, fit$change)
  }
  list(coefficients = coefficients, fitted = fitted, residuals = design$y - fitted)
}

# Newton's method from the fit without covariates. In a large study it is several times quicker than
# glm.fit(), which takes over where this gives NULL: at anything but a smooth convergence.
quick_glm <- function(design, family) {
  x <- design$x
  intercept <- family$linkfun(open_mean(design, "y")) - open_mean(design, "offset")
  coefficients <- c(intercept, numeric(ncol(x) - 1))
  size <- Inf
  for (iteration in 1:12) {
    # Near the end, the information hardly changes.
    is_far <- size > 1e-3
    terms <- glm_terms(x, design$y, design$offset, coefficients, family$link == "logit", is_far)
    if (is_far) triangle <- safe_triangle(terms$information)
    if (is.null(triangle)) break
    change <- solve_by_triangle(triangle, terms$score)
    coefficients <- coefficients + change
    size <- sum(change * terms$score)
    if (!is.finite(size)) break
    if (size < 1e-22 * nrow(x)) {
      names(coefficients) <- colnames(x)
      return(list(coefficients = coefficients, change = change, converged = TRUE))
    }
  }
  NULL
}

# glm.fit(), and two more Newton steps. It stops at eight digits, but a tie such as U against -U
# needs the means to the last one.
careful_glm <- function(design, family) {
  fit <- suppressWarnings(stats::glm.fit(
    design$x, design$y,
    offset = design$offset, family = family, control = list(maxit = 50)
  ))
  for (step in 1:2) {
    fitted <- family$linkinv(linear_predictor(design, fit$coefficients))
    root <- sqrt(family$variance(fitted))
    fit$change <- least_squares(design$x * root, (design$y - fitted) / root)
    fit$coefficients <- fit$coefficients + fit$change
  }
  fit[c("coefficients", "change", "converged")]
}
