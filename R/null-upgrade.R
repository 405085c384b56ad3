# Brings a null model that an earlier release saved to the present format.

null_format_version <- 2L

upgrade_null <- function(null) {
  if (!isTRUE(null$version <= null_format_version)) {
    abort("This null model was saved by a later rarescore.", "Update the package, or fit it again.")
  }
  if (null$version == 1) {
    null[c("engine", "version")] <- list(engine_from_1(null$engine), 2L)
    null$engine$law <- completed_law(null)
    null$engine <- completed_engine(null)
    if (null$family == "gaussian") null <- quantitative_from_1(null)
  }
  null
}

# Format 1 held too little to fit a large effect, and gave a Cox model's cases a follow-up that
# ignored their covariates. The design and the coefficients supply both, without a new fit.
completed_law <- function(null) {
  switch(
    law_type(null),
    censored = {
      fit <- list(coefficients = unname(null$coefficients), converged = TRUE)
      suppressWarnings(cox_at(null, fit))$engine$law
    },
    ordered = c(null$engine$law, list(covariates = ordinal_covariates(null))),
    tabulated = with_stored_mixed_rows(null),
    null$engine$law
  )
}

# Format 1 knew nothing of strata, nor of Firth's fit. A model with levels of one outcome is fitted
# again, without the warnings that it gave the first time.
completed_engine <- function(null) {
  if (is.null(null$random) && length(one_outcome_levels(null)) > 0) {
    return(suppressWarnings(fit_null(subset_design(null, TRUE)))$engine)
  }
  engine <- null$engine
  if (law_type(null) == "binary") engine$law$strata <- engine_strata(null$x)
  if (law_type(null) %in% c("binary", "count")) {
    engine$law <- with_penalised(engine$law, null$x, engine$basis)
  }
  engine
}

# Format 1 let the covariates order a ranked trait's ties, assumed one variance, and took short
# tails for normal.
quantitative_from_1 <- function(null) {
  if (ranks_tied_trait(null) || is.null(null$random) && finds_unequal_variance(null)) {
    null <- refit_null(null, subset_design(null, TRUE))
    report_variance(null)
    return(null)
  }
  if (is.null(null$random)) null$normal <- looks_normal(null$engine$law$trait, null$residuals)
  null
}

finds_unequal_variance <- function(null) !is.null(fit_linear(null)$unequal_variance)

# Whether format 1 took a model's residuals for normal. They were those of an unweighted fit.
was_normal_in_1 <- function(null) {
  if (null$family != "gaussian" || has_relatives(null)) {
    return(null$family == "gaussian")
  }
  residuals_of <- function(y) drop(y - null$x %*% least_squares(null$x, y))
  if (!ranks_tied_trait(null) && is.null(null$unequal_variance)) {
    return(!has_long_tails(null$residuals))
  }
  residuals <- residuals_of(null$y - null$offset)
  !has_long_tails(if (null$rank_normal) residuals_of(normal_scores(residuals)) else residuals)
}

# A design as format 1 had it, where a kinship matrix was a random effect on its own scale.
design_in_1 <- function(design) {
  kinship <- design$kinship
  if (!is.null(kinship)) {
    design$kinship[c("value", "own")] <- lapply(kinship[c("value", "own")], `*`, kinship$divisor)
    design <- with_kinship_effect(design)
  }
  design[names(design) != "kinship"]
}

# Format 1 kept the fields of the law and of the dependence in one list, told apart by their names.
engine_from_1 <- function(old) {
  types <- c(
    label = "binary", exchangeable = "continuous", poisson = "count", censored = "censored",
    tabulated = if (is.null(old$relatives)) "ordered" else "tabulated", normal = "normal"
  )
  law <- c(
    new_law(
      types[[old$residuals]], old$trait, old$mean, old$variance,
      deviation = old$trait_deviation, slope_unit = old$slope_unit
    ),
    old$outcomes[c("value", "exceeded")],
    old[intersect(c(if (old$residuals == "label") "cases", "firth_score", "onsets"), names(old))]
  )
  if (!is.null(law$onsets)) {
    law$onsets$dependence <- dependence_from_1(law$onsets)
    law$onsets$risk_sets <- NULL
  }
  list(
    law = law, dependence = dependence_from_1(old), basis = old$basis,
    residual_information = old$residual_information, exchange_class = old$kind
  )
}

dependence_from_1 <- function(old) {
  type <- intersect(c("relatives", "risk_sets"), names(old))
  if (length(type) == 0) no_dependence else c(list(type = type), old[[type]])
}
