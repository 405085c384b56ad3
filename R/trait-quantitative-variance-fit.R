# Fits a quantitative trait whose residual variance may differ between samples. The logarithm of the
# variance is linear in some terms, and each sample is weighted by the variance's inverse.

# Deviations that differ by more than this factor come of a group in which the trait does not vary,
# or has other units. Weights would give that group the whole fit.
most_deviation_ratio <- 100

# The deviations even out a moment of the residuals: the second, with the extreme ones capped. Where
# most values lie at a floor, the samples that vary least have the longest tails, and their rare
# values are no outliers. Equal variances would make their sizes 2 to 3; the third moment serves.
tied_moment <- list(power = 3, extremes = 2)

# A weighted_fit(), with the `covariates` that its variance depends on, if any. It `is_abandoned` if
# the deviations lay too far apart. `decision` names what the search finds.
fit_with_variance <- function(design, decision) {
  found <- decided(design, decision, searched_variance(design))
  if (is.null(found$coefficients)) {
    return(c(weighted_fit(design), found))
  }
  terms <- lapply(found$recipes, variance_term, design)
  logs <- linear_predictor(list(x = do.call(cbind, terms), offset = 0), found$coefficients)
  c(weighted_fit(design, exp(-logs)), found["covariates"])
}

# The `recipes`, `coefficients` and `covariates` of the variance's terms, or NULL if it has none.
# Each round may add a term, and fits the variance and the mean.
searched_variance <- function(design) {
  model <- first_variance_model(design)
  if (is.null(model)) {
    return(NULL)
  }
  fit <- weighted_fit(design)
  moment <- list(power = 2, extremes = model$extremes)
  for (round in 1:40) {
    residuals <- tamed_residuals(fit, moment$extremes)
    grown <- with_next_term(model, residuals, design)
    if (is.null(grown) && model$change < 0.005) break
    if (round == 1 && has_heavy_ties(design$y)) moment <- tied_moment
    model <- refitted_variance(grown %||% model, residuals, moment)
    if (diff(range(model$logs)) > 2 * log(most_deviation_ratio)) {
      return(list(covariates = model$covariates, is_abandoned = TRUE))
    }
    fit <- weighted_fit(design, exp(-model$logs))
  }
  if (ncol(model$terms) > 0) model[c("recipes", "coefficients", "covariates")]
}

# The weights are scaled to a mean of 1, which keeps scores in the trait's units. `variance` is the
# residual variance at a weight of 1.
weighted_fit <- function(design, weights = 1) {
  weights <- weights / mean(weights)
  roots <- sqrt(weights)
  coefficients <- least_squares(design$x, design$y - design$offset, weights)
  fitted <- linear_predictor(design, coefficients)
  variance <- residual_variance(design, fitted, weights)
  variances <- rep_len(variance * weights, length(fitted))
  list(
    coefficients = coefficients, fitted = fitted, weights = weights, variance = variance,
    scaled_residuals = (design$y - fitted) * roots, score_variances = variances,
    basis = orthonormal_basis(design$x, variances)
  )
}

# NULL if the variance can only be constant. A model of the variance has:
#
# terms         its centred columns, with their `coefficients` and the names of their `covariates`
# recipes       what variance_term() makes those columns from
# logs          each row's log variance, less their mean, and the last `change` in those
# candidates    what further terms may be chosen from: nothing, if the user gave them
# relatives     the design's `kinship` and `families`, which that choice allows for
# extremes      how many residuals count as extreme: 1% of those that are not at one common value
first_variance_model <- function(design) {
  if (!can_model_variance(design)) {
    return(NULL)
  }
  n <- length(design$y)
  given <- design$variance_terms
  varied <- sum(design$y != stats::median(design$y))
  model <- list(
    terms = matrix(0, n, 0), logs = numeric(n), change = 0, extremes = max(2, varied %/% 100)
  )
  if (is.null(given)) {
    model$relatives <- list(kinship = design$kinship, families = design$families)
    return(if (varied >= least_group) c(model, list(candidates = variance_candidates(design$x))))
  }
  decomposition <- qr(cbind(1, given$by_row))
  kept <- sort(decomposition$pivot[seq_len(decomposition$rank)])[-1] - 1
  if (length(kept) > 0 && varied > 2 * model$extremes) {
    with_terms(model, list(given = kept), given$labels, design)
  }
}

# Standardised columns: those of the user's that are `given`, or one with `values` for the cells
# that `columns` of the design make. A number's cells end at `limits`; a factor's are its levels.
variance_term <- function(recipe, design) {
  if (!is.null(recipe$given)) {
    return(scale(design$variance_terms$by_row[, recipe$given, drop = FALSE]))
  }
  x <- design$x[, recipe$columns, drop = FALSE]
  cell <- if (is.null(recipe$limits)) {
    linear_predictor(list(x = x, offset = 0), seq_along(recipe$columns))
  } else {
    findInterval(x, recipe$limits, left.open = TRUE)
  }
  term <- recipe$values[cell + 1]
  cbind((term - mean(term)) / stats::sd(term))
}

with_terms <- function(model, recipe, covariates, design) {
  terms <- variance_term(recipe, design)
  model$recipes <- c(model$recipes, list(recipe))
  model$terms <- cbind(model$terms, terms)
  model$coefficients <- c(model$coefficients, numeric(ncol(terms)))
  model$covariates <- union(model$covariates, covariates)
  replace(model, "change", Inf)
}

# The largest size that is left without the `extremes`.
ordinary_limit <- function(sizes, extremes) {
  place <- max(length(sizes) - extremes, 1)
  sort.int(sizes, partial = place)[place]
}

# The standardised residuals, with what fitting took from each put back, and 0 where it took all.
# A gross outlier bends the fit, and so widens the residuals of all who resemble it. So the worst
# are drawn in, and the fit is corrected for that, until none is left.
tamed_residuals <- function(fit, extremes) {
  roots <- sqrt(fit$score_variances)
  free <- 1 - fit$score_variances * basis_squares(fit$basis)
  stretch <- (free > 0.01) / sqrt(pmax(free, 0.01))
  residuals <- fit$scaled_residuals
  for (round in 1:30) {
    sizes <- abs(residuals) * stretch
    limit <- ordinary_limit(sizes, extremes)
    far <- which(sizes > max(2 * limit, max(sizes) / 4))
    if (length(far) == 0) break
    excess <- residuals[far] * (1 - limit / sizes[far])
    moved <- fit$basis[, far, drop = FALSE] %*% (roots[far] * excess)
    residuals <- residuals + roots * tall_predictor(fit$basis, moved, 0, TRUE)
    residuals[far] <- residuals[far] - excess
  }
  list(values = residuals * stretch, is_free = stretch > 0)
}

# A gamma regression of a power of the residuals, by Newton's method. The extreme ones are capped,
# so that a few cannot decide it. The penalty is a prior deviation of about 1 for the log variance
# of each level of a factor, however it is coded, and so draws a tiny level towards the rest.
refitted_variance <- function(model, residuals, moment) {
  terms <- model$terms
  leverages <- basis_squares(orthonormal_basis(terms, 1))
  penalty <- 2 * weighted_products(terms, leverages)
  before <- model$logs
  for (iteration in 1:50) {
    powers <- residuals$values^2 * exp(before - model$logs)
    if (moment$power != 2) powers <- powers^(moment$power / 2)
    powers <- pmin(powers, ordinary_limit(powers, moment$extremes))
    ratios <- powers / max(mean(powers[residuals$is_free]), .Machine$double.xmin)
    score <- tall_sums(terms, ratios - residuals$is_free, FALSE) * 2 / moment$power -
      penalty %*% model$coefficients
    step <- drop(solve(weighted_products(terms, ratios) + penalty, score))
    change <- max(abs(linear_predictor(list(x = terms, offset = 0), step)))
    model$coefficients <- model$coefficients + step / max(change, 1)
    model$logs <- linear_predictor(list(x = terms, offset = 0), model$coefficients)
    if (change < 0.001) break
  }
  replace(model, "change", max(abs(model$logs - before)))
}
