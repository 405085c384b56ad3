# Whether predictions are of the model's trait, and on its scale.
#
# The trait's slope on its own predictions is near 1, however weak they are, and on another trait's
# it is near 0. Below a half, they do more harm than good. Weak predictions and small studies leave
# the slope unsure, and nothing is said of them.

check_predictive <- function(design) {
  fit <- prediction_slope(design)
  slope <- fit$slope
  error <- fit$error
  is_low <- slope + 3 * error < 0.5 && slope + 5 * error < 1
  if (!isTRUE(is_low || slope - 5 * error > 2)) {
    return(invisible())
  }
  figures <- sprintf("its slope on them is %.2g (standard error %.2g), not 1", slope, error)
  say <- function(fault) sprintf("The predictions %s `%s`: %s.", fault, design$trait_name, figures)
  scale <- sprintf("They must be in %s.", prediction_scales[[design$family]])
  if (slope > max(3 * error, 0.1)) {
    return(warn(
      say("are not on the scale of"), scale,
      "If they are for a related trait, power is lost, and a binary trait's p-values may be wrong."
    ))
  }
  # A trait with no heritability gets predictions that are noise, but too small to do harm.
  complain <- if (fit$spread < 0.1) warn else abort
  if (slope < -3 * error) {
    complain(
      say("go against"),
      "Check that the trait has the sign, or the coding of cases, that they were made for."
    )
  } else {
    complain(
      say("do not predict"),
      "They may be for another trait, or their IDs may be those of other samples.", scale
    )
  }
}

prediction_scales <- c(
  binomial = "log odds", gaussian = "standard deviations of the trait's residuals",
  cox = "log hazard ratios"
)

# One Newton step from the fit of unrelated samples without predictions: the `slope`, its standard
# `error`, and the predictions' `spread` beside the covariates. It takes those that vary most, since
# they leave out least.
prediction_slope <- function(design) {
  plain <- design[setdiff(names(design), c("random", setdiff(optional_parts, "predictions")))]
  fit <- without_remarks(fit_null(with_constant_variance(plain)))
  spreads <- vapply(seq_along(fit$predictions$values), function(column) {
    stats::var(row_prediction(fit$predictions, column))
  }, 0)
  prediction <- row_prediction(fit$predictions, which.max(spreads))
  variance <- fit$engine$law$variance
  basis <- fit$engine$basis
  prediction <- prediction - drop(crossprod(basis, basis %*% (variance * prediction)))
  squares <- sum(variance * prediction^2)
  unit <- if (fit$family == "gaussian") mean(variance) else 1
  information <- squares / unit
  scores <- rowsum(prediction * law_residuals(fit$engine$law) / sqrt(unit), row_people(fit))
  list(
    slope = if (information > 1e-9) sum(scores) / information else NA_real_,
    # A person's rows are not independent.
    error = sqrt(max(information, sum((scores - mean(scores))^2))) / information,
    spread = sqrt(squares / sum(variance))
  )
}
