# The proportional-odds model of an ordered trait: P(y > k) = plogis(predictor - cut[k]).

code_categories <- function(trait, name, ...) {
  y <- if (is.factor(trait)) as.double(trait) else trait_numbers(trait, name, "ordinal")
  if (length(unique(y)) > 50) {
    abort(sprintf("`%s` has more than 50 levels.", name), "Use `rank_normal = TRUE` instead.")
  }
  list(y = y)
}

fit_ordinal <- function(design) {
  category <- match(design$y, sort(unique(design$y)))
  count <- max(category)
  covariates <- ordinal_covariates(design)
  spread <- apply(design$x[, -1, drop = FALSE], 2, stats::sd)
  x <- t(covariates)
  cuts <- seq_len(count - 1)

  # Fisher scoring. Its last step also leaves the scores and the information that the engine needs.
  theta <- c(stats::qlogis(cumsum(tabulate(category))[cuts] / length(category)), numeric(ncol(x)))
  theta[cuts] <- theta[cuts] + open_mean(design, "offset")
  theta <- design[["decisions"]]$ordinal %||% theta
  terms <- ordinal_terms(theta, x, design$offset, category, count)
  moved <- NA * theta
  for (iteration in 1:100) {
    step <- null_if_singular(solve(terms$information, terms$score))
    if (is.null(step)) break
    moved <- step
    if (sum(step * terms$score) < 1e-14) break
    for (length in 2^-(0:30)) {
      tried <- ordinal_terms(theta + length * step, x, design$offset, category, count)
      if (isTRUE(tried$log_likelihood >= terms$log_likelihood - 1e-8)) break
    }
    theta <- theta + length * step
    terms <- tried
  }
  converged <- !is.null(step) && iteration < 100 && terms$log_likelihood < -1e-3
  check_convergence(design, converged, c(0, moved[-cuts] / spread))
  decided(design, "ordinal", theta)

  residuals <- terms$values[cbind(seq_along(category), category)]
  check_spread(
    design, residuals, terms$variance,
    "The odds are not proportional: test those samples apart, or make the trait binary."
  )
  basis <- shared_basis(terms$shared, terms$information, terms$variance)
  law <- new_law(
    "ordered", residuals, 0 * residuals, terms$variance,
    value = t(terms$values), exceeded = t(terms$exceeded),
    firth_score = firth_score(basis, terms$variance, terms$skew), covariates = covariates
  )
  list(
    coefficients = stats::setNames(theta[-cuts] / spread, colnames(x)), residuals = residuals,
    fitted = 1 + rowSums(terms$exceeded), engine = new_engine(law, basis)
  )
}

# Standardised, and one column a sample.
ordinal_covariates <- function(design) {
  x <- design$x[, -1, drop = FALSE]
  (t(x) - colMeans(x)) / apply(x, 2, stats::sd)
}

# `values` holds, for each sample and category, the residual: the log probability's slope in the
# predictor.
ordinal_terms <- function(theta, x, offset, category, count) {
  cuts <- seq_len(count - 1)
  predictor <- linear_predictor(list(x = x, offset = offset), theta[-cuts])
  gaps <- outer(predictor, theta[cuts], `-`)
  reached <- cbind(1, stats::plogis(gaps))
  exceeded <- cbind(stats::plogis(gaps), 0)
  at_most <- cbind(stats::plogis(-gaps), 1)
  # The difference of two logistic functions, as a product that cannot cancel.
  chances <- t(t(reached * at_most) * -expm1(-diff(c(-Inf, theta[cuts], Inf))))
  values <- at_most - reached

  density <- (exceeded * at_most)[, cuts, drop = FALSE]
  below <- density / chances[, cuts, drop = FALSE]
  above <- density / chances[, cuts + 1, drop = FALSE]
  variance <- rowSums(chances * values^2)
  with_cuts <- density * (values[, cuts, drop = FALSE] - values[, cuts + 1, drop = FALSE])
  among_cuts <- diag(colSums(density * (below + above)), count - 1)
  beside <- -colSums(above[, -(count - 1), drop = FALSE] * density[, -1, drop = FALSE])
  among_cuts[abs(row(among_cuts) - col(among_cuts)) == 1] <- rep(beside, each = 2)

  fall <- reached * (1 - reached) + exceeded * at_most
  own <- cbind(seq_along(category), category)
  shared <- cbind(with_cuts, variance * x)
  list(
    values = values, exceeded = exceeded, variance = variance, shared = shared,
    skew = rowSums(chances * values * (values^2 / 2 - fall)) / pmax(variance, 1e-300),
    log_likelihood = if (all(diff(theta[cuts]) > 0)) sum(log(chances[own])),
    score = c(
      colSums(below * outer(category, cuts, `==`) - above * outer(category, cuts + 1, `==`)),
      crossprod(x, values[own])
    ),
    information = rbind(cbind(among_cuts, crossprod(with_cuts, x)), crossprod(x, shared))
  )
}

ordinal_trait_type <- list(
  place = 4, description = "an ordered trait", code = code_categories, fit = fit_ordinal
)
