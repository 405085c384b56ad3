# What rv_null() says of a quantitative trait that its model suits badly. Returns the `null` model.

report_quantitative <- function(null) {
  report_variance(null)
  if (ranks_tied_trait(null)) {
    inform(sprintf(
      "`%s` has many equal values, so `rank_normal` ranks the trait itself, not its residuals.",
      null$trait_name
    ))
  } else if (null$rank_normal && ncol(null$x) > 1) {
    warn_of_crowding(null)
  }
  if (null$family == "gaussian" && is.null(null$random)) warn_of_curves(null)
  null
}

# The limit is where the size at 0.01 reaches about 1.25. A small sample's figure is noisy.
warn_of_crowding <- function(design) {
  if (crowding(design) > 0.035 + 10 / length(design$y)) {
    warn(
      sprintf(
        "Many values of `%s` are so close that noise in the covariates' effects ranks them.",
        design$trait_name
      ),
      "Sets whose carriers differ in a covariate may be false hits.",
      "Take the logarithm of a skewed trait before `rank_normal`, or leave `rank_normal` out."
    )
  }
}

# How unevenly the samples' normal scores move when the trait moves by one coefficient's noise, as a
# variance. An even move does no harm, since the second fit takes it out.
crowding <- function(design) {
  fitted <- linear_predictor(design, least_squares(design$x, design$y - design$offset))
  trait <- sort(design$y - design$offset)
  n <- length(trait)
  noise <- sqrt(residual_variance(design, fitted) / n)
  score_at <- function(values) stats::qnorm((findInterval(values, trait) + 0.5) / (n + 1))
  stats::var((score_at(trait + noise) - score_at(trait - noise)) / 2)
}

# The carriers of a rare variant often share an ancestry or a place, and so a covariate's value.
# They then share what the straight line misses there.
warn_of_curves <- function(null) {
  is_curved <- vapply(
    seq_len(ncol(null$x))[-1], function(column) is_curve(null$x[, column], null$residuals), NA
  )
  if (any(is_curved)) {
    warn(
      sprintf(
        "`%s` does not follow a straight line in these covariates: %s.", null$trait_name,
        some_of(colnames(null$x)[-1][is_curved], 10)
      ),
      "Sets whose carriers differ in them may be false hits.",
      "Add their squares or splines::ns() to the formula; for ancestry, add further components."
    )
  }
}

# Whether a covariate's square explains over 0.25% of the residuals' variance, by five standard
# errors. These come from the residuals themselves, so that an outlier cannot pass for a curve.
is_curve <- function(covariate, residuals) {
  centred <- covariate - mean(covariate)
  square <- centred^2
  total <- function(a, b) drop(crossprod(a, b))
  slope <- total(square, centred) / sum(square)
  bend <- square - mean(square) - centred * slope
  score <- total(bend, residuals)
  # With two values there is no bend but rounding error.
  total(bend, bend) > 1e-9 * total(square, square) &&
    score^2 > 0.0025 * total(bend, bend) * total(residuals, residuals) &&
    score^2 > 25 * sum((bend * residuals)^2)
}
