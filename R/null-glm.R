# Linear, logistic and Poisson null models of unrelated samples.

fit_linear <- function(design) {
  if (design$rank_normal) design$y <- rank_normalised(design)
  coefficients <- least_squares(design$x, design$y - design$offset)
  fitted <- linear_predictor(design, coefficients)
  variance <- residual_variance(design, fitted)
  deviation <- stats::sd(design$y)
  list(
    coefficients = coefficients, fitted = fitted, residuals = design$y - fitted,
    normal = looks_normal(design$y - fitted),
    engine = c(
      independent_engine("exchangeable", design, fitted, rep(variance, length(fitted))),
      list(trait_deviation = deviation, slope_unit = variance / deviation)
    )
  )
}

# The residuals are ranked, not the trait, whose covariates could be a mixture. The covariates are
# then fitted again, because ranking brings back a little of them.
rank_normalised <- function(design) {
  coefficients <- least_squares(design$x, design$y - design$offset)
  fitted <- linear_predictor(design, coefficients)
  # Stops if there is only rounding error to rank.
  residual_variance(design, fitted)
  residuals <- design$y - fitted
  design$offset + stats::qnorm((rank(residuals) - 0.5) / length(residuals))
}

independent_engine <- function(residuals, design, fitted, variance) {
  list(
    residuals = residuals, trait = design$y, mean = fitted, variance = variance,
    basis = orthonormal_basis(design$x, variance)
  )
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

glm_family <- function(design) {
  if (design$family == "binomial") stats::binomial() else stats::poisson()
}

# Newton's method from the fit without covariates. In a large study it is several times quicker than
# glm.fit(), which takes over where this gives NULL: at anything but a smooth convergence.
quick_glm <- function(design, family) {
  x <- design$x
  coefficients <- c(family$linkfun(mean(design$y)) - mean(design$offset), numeric(ncol(x) - 1))
  size <- Inf
  for (iteration in 1:12) {
    fitted <- family$linkinv(design$offset + drop(x %*% coefficients))
    # Near the end, the information hardly changes.
    if (size > 1e-3) triangle <- quick_triangle(x * sqrt(family$variance(fitted)))
    if (is.null(triangle)) break
    score <- crossprod(x, design$y - fitted)
    change <- solve_by_triangle(triangle, score)
    coefficients <- coefficients + change
    size <- sum(change * score)
    if (!is.finite(size)) break
    if (size < 1e-22 * length(fitted)) {
      names(coefficients) <- colnames(x)
      return(list(coefficients = coefficients, change = change, converged = TRUE))
    }
  }
  NULL
}

# glm stops at eight digits, but a tie such as U against -U needs the means to the last one.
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
  fit
}

fit_generalised <- function(design) {
  family <- glm_family(design)
  fit <- quick_glm(design, family) %||% careful_glm(design, family)
  coefficients <- fit$coefficients
  fitted <- if (!anyNA(coefficients)) family$linkinv(linear_predictor(design, coefficients))
  converged <- fit$converged && !is.null(fitted) && any(abs(design$y - fitted) > 1e-6)
  check_convergence(design, converged, fit$change)

  binary <- design$family == "binomial"
  if (!binary) check_dispersion(design, fitted)
  kind <- if (binary) "label" else "poisson"
  engine <- independent_engine(kind, design, fitted, family$variance(fitted))
  engine$firth_score <- firth_score(engine, 0.5 - binary * fitted)
  if (binary) engine[c("cases", "trait_deviation")] <- list(sum(design$y), stats::sd(design$y))
  list(coefficients = coefficients, fitted = fitted, residuals = design$y - fitted, engine = engine)
}

check_dispersion <- function(design, fitted) {
  squares <- sum((design$y - fitted)^2)
  if (squares > 1.05 * sum(fitted) + 4 * sqrt(sum(fitted + 2 * fitted^2))) {
    warn(
      sprintf(
        "`%s` varies %.1f times as much as Poisson counts: p-values will be too small.",
        design$trait_name, squares / sum(fitted)
      ),
      "Use `family = \"gaussian\"`, whose permutation does not rely on that law."
    )
  }
}
