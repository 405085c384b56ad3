# A quantitative trait, under a linear model.

# Beside what every fit has, this may have the rows' residual `deviations` if those differ, the
# trait as `modelled` if it was ranked, and a summary of any `unequal_variance`.
fit_linear <- function(design) {
  ranked <- if (design$rank_normal) rank_normalised(design)
  if (design$rank_normal) design$y <- ranked$trait
  fit <- if (isTRUE(ranked$is_even)) weighted_fit(design) else fit_with_variance(design, "variance")
  deviation <- stats::sd(design$y)
  law <- new_law(
    "continuous", design$y * fit$weights, fit$fitted * fit$weights, fit$score_variances,
    deviation = deviation, slope_unit = fit$variance / deviation
  )
  summary <- variance_summary(fit, design)
  optional <- list(
    deviations = if (length(fit$weights) > 1) sqrt(fit$variance / fit$weights),
    modelled = ranked$trait, unequal_variance = ranked$unequal_variance %||% summary
  )
  c(
    list(
      coefficients = fit$coefficients, fitted = fit$fitted, residuals = design$y - fit$fitted,
      normal = decided(design, "normal", looks_normal(design$y, fit$scaled_residuals)),
      engine = new_engine(law, fit$basis)
    ),
    Filter(length, optional)
  )
}

# The normal scores of the standardised residuals' ranks, as the new `trait`. The trait itself is
# not ranked, because covariates could make it a mixture. They are then fitted again, since ranking
# brings back a little of them: for the variance too, unless that `is_even`.
rank_normalised <- function(design) {
  if (has_heavy_ties(design$y)) {
    # Stops if there is only rounding error to rank.
    weighted_fit(design)
    return(list(trait = tied_scores(design)))
  }
  fit <- fit_with_variance(design, "variance_before_ranking")
  list(
    trait = design$offset + normal_scores(fit$scaled_residuals),
    is_even = length(fit$weights) == 1,
    unequal_variance = variance_summary(fit, design, is_ranked = TRUE)
  )
}

# The normal scores of the trait itself, in which equal values stay equal. Their residuals differ
# only by the covariates, however slight their effects, and ranks would stretch that over much of
# the scale. The offset is brought to the scores' scale by their slope on the trait.
tied_scores <- function(design) {
  scores <- normal_scores(design$y)
  slope <- stats::cov(scores, design$y) / stats::var(design$y)
  scores + (1 - slope) * design$offset
}

ranks_tied_trait <- function(design) design$rank_normal && has_heavy_ties(design$y)

residual_variance <- function(design, fitted, weights = 1) {
  squares <- sum(weights * (design$y - fitted)^2)
  if (squares <= 1e-20 * sum((design$y - mean(design$y))^2)) {
    abort(
      sprintf("The covariates explain the trait `%s` entirely.", design$trait_name),
      "Remove the covariate that repeats the trait."
    )
  }
  squares / (length(fitted) - ncol(design$x))
}

gaussian_trait_type <- list(
  place = 2, description = "a quantitative trait", fit = fit_linear,
  code = function(trait, name, ...) list(y = trait_numbers(trait, name, "gaussian"))
)
