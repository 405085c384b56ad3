# Mixed models that lme4 fits: see fit_relatives() for which those are.

# The most rows that random effects may connect. The residuals' covariance is dense among them.
most_connected <- 2000

fit_mixed <- function(design) {
  need_package("lme4", "random effects")
  check_group_sizes(design$random$Zt)
  # Covariates such as a year and its square are too much for lme4's algebra as they are.
  triangle <- mixed_triangle(design$x)
  design$x[] <- t(backsolve(triangle, t(design$x), transpose = TRUE))
  fit <- if (design$family == "gaussian") linear_mixed_fit(design) else logistic_mixed_fit(design)
  person <- row_people(design)
  to_people <- Matrix::sparseMatrix(person, seq_along(person), x = 1)

  precision <- marginal_precision(fit$effects, fit$weights) / fit$dispersion
  shared <- as.matrix(precision %*% design$x)
  information <- crossprod(design$x, shared)
  residuals <- (design$y - fit$fitted) / fit$dispersion
  # The fit stops a little short of the optimum, and rare variants' scores would notice.
  residuals <- residuals - drop(shared %*% solve(information, crossprod(design$x, residuals)))

  pairs <- methods::as(to_people %*% precision %*% Matrix::t(to_people), "generalMatrix")
  variance <- Matrix::diag(pairs)
  pairs <- Matrix::drop0(Matrix::Diagonal(x = variance) - pairs)
  law <- mixed_law(design, fit, as.vector(to_people %*% residuals), variance)
  basis <- shared_basis(as.matrix(to_people %*% shared), information, variance)
  if (design$family == "binomial") law <- with_mixed_rows(law, design, fit, basis)
  engine <- new_engine(
    law, basis, list(type = "relatives", start = pairs@p, sample = pairs@i, value = pairs@x)
  )
  list(
    coefficients = stats::setNames(backsolve(triangle, fit$coefficients), colnames(design$x)),
    fitted = fit$fitted, residuals = design$y - fit$fitted, normal = design$family == "gaussian",
    engine = engine
  )
}

mixed_triangle <- function(x) qr.R(qr(x, tol = 0)) / sqrt(nrow(x))

# The law of each person's residual, summed over their rows.
mixed_law <- function(design, fit, residuals, variance) {
  if (design$family == "gaussian") {
    slope_unit <- 1 / stats::sd(design$y)
    law <- new_law("normal", residuals, 0 * variance, variance, slope_unit = slope_unit)
    check_mixed_normality(design, law)
    return(law)
  }
  warn(
    "This binary trait's random effects are taken as known, so its p-values are conservative.",
    "Asymptotic p-values of rare sets are too small. See ?rv_designs.",
    "For relatives, give rv_null() one row for each person, and `kinship` or `(1 | family)`."
  )
  tables <- case_count_tables(fit$fitted, row_people(design))
  c(new_law("tabulated", residuals, 0 * variance, variance), tables)
}

check_group_sizes <- function(effects) {
  entries <- Matrix::summary(Matrix::drop0(effects))
  rows <- ncol(effects)
  groups <- connected_groups(entries$j, rows + entries$i, rows + nrow(effects))[seq_len(rows)]
  if (max(tabulate(groups)) > most_connected) {
    abort(
      sprintf(
        "The random effects join %s into one group, and at most %s can be.",
        count_of(max(tabulate(groups)), "row"), with_commas(most_connected)
      ),
      "Make a factor with few levels, such as the centre, a fixed covariate.",
      "For relatives, use `kinship` with one row for each person, which has no limit."
    )
  }
}

# lme4's deviance function, and its optimum over the variance parameters.
optimise_mixed <- function(design, make_deviance, ...) {
  frame <- stats::model.frame(y ~ offset(shift), list(y = design$y, shift = design$offset))
  # lme4 writes into these in place.
  random <- unserialize(serialize(design$random, NULL))
  # The deviance function looks for lme4's own functions from where it was made.
  arguments <- list(frame, design$x, random, ...)
  deviance <- do.call(make_deviance, arguments, envir = asNamespace("lme4"))
  optimum <- lme4::optimizeLmer(
    deviance, optimizer = "bobyqa", calc.derivs = FALSE, restart_edge = FALSE
  )
  if (optimum$conv != 0 || !is.finite(deviance(optimum$par))) {
    abort(
      sprintf("The mixed model for `%s` did not converge.", design$trait_name),
      "Simplify its random effects."
    )
  }
  parts <- environment(deviance)
  list(
    coefficients = parts$pp$beta(1), fitted = parts$resp$mu + 0,
    effects = parts$pp$Lambdat %*% design$random$Zt,
    squares = parts$resp$wrss() + parts$pp$sqrL(1)
  )
}

linear_mixed_fit <- function(design) {
  check_residual_variation(design)
  fit <- optimise_mixed(design, lme4::mkLmerDevfun, REML = TRUE)
  rows <- length(design$y)
  c(fit, list(weights = rep(1, rows), dispersion = fit$squares / (rows - ncol(design$x))))
}

# A trait that the random effects can match exactly has an unbounded likelihood, unless there are as
# many of them as rows. What a ridge fit leaves of a trait, it leaves of noise in the same measure.
check_residual_variation <- function(design) {
  effects <- design$random$Zt
  rows <- length(design$y)
  left <- function(values) {
    inner <- Matrix::tcrossprod(effects) + Matrix::Diagonal(nrow(effects), 1e-9 * mean(effects@x^2))
    as.matrix(values - Matrix::crossprod(effects, Matrix::solve(inner, effects %*% values)))
  }
  trait <- design$y - design$offset
  parts <- left(cbind(trait - mean(trait), sin(seq_len(rows)^2), design$x))
  squares <- colSums(stats::lm.fit(parts[, -(1:2), drop = FALSE], parts[, 1:2])$residuals^2) / rows
  if (squares[2] > 1e-4 && squares[1] < 1e-14 * stats::var(trait)) {
    abort(
      sprintf("`%s` does not vary within the groups of its random effects.", design$trait_name),
      "If a value is repeated in each of a person's rows, keep one row for each person."
    )
  }
}

# The fixed and the random effects are maximised together (nAGQ = 0), which is what makes the
# covariates' scores vanish.
logistic_mixed_fit <- function(design) {
  fit <- optimise_mixed(design, lme4::mkGlmerDevfun, family = stats::binomial(), nAGQ = 0)
  c(fit, list(weights = fit$fitted * (1 - fit$fitted), dispersion = 1))
}

# (W^-1 + A'A)^-1 by Woodbury's identity, which is sparse by groups.
marginal_precision <- function(effects, weights) {
  weighted <- effects %*% Matrix::Diagonal(x = weights)
  inner <- Matrix::tcrossprod(weighted, effects) + Matrix::Diagonal(nrow(effects))
  half <- Matrix::solve(Matrix::t(Matrix::chol(Matrix::forceSymmetric(inner))), weighted)
  Matrix::Diagonal(x = weights) - Matrix::crossprod(half)
}

check_mixed_normality <- function(design, law) {
  if (has_long_tails(law$trait / sqrt(law$variance))) {
    warn(
      sprintf(
        "The residuals of `%s` are not normal, and this mixed model needs them to be.",
        design$trait_name
      ),
      "P-values of rare sets will be too small.",
      if (design$rank_normal) {
        "Ranking does not help a trait with many equal values: keep one row for each person."
      } else {
        "Use `rank_normal = TRUE`, or transform the trait."
      }
    )
  }
}

# The law of each person's number of cases over their rows, given the fitted random effects.
case_count_tables <- function(fitted, person) {
  visit <- stats::ave(person, person, FUN = seq_along)
  law <- matrix(1, max(person), 1)
  for (number in seq_len(max(visit))) {
    chance <- replace(numeric(nrow(law)), person[visit == number], fitted[visit == number])
    law <- cbind(law * (1 - chance), 0) + cbind(0, law * chance)
  }
  counts <- seq_len(ncol(law)) - 1
  list(
    value = outer(counts, drop(law %*% counts), `-`),
    exceeded = t(law %*% outer(counts, counts, `>`))
  )
}
