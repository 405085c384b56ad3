# The argument `variance` of rv_null(), and what is said of a variance that is not constant.

# A formula becomes the design's `variance_terms`: its columns `by_row`, without the intercept, and
# its terms' `labels`. NULL adds nothing, so that each fit decides for itself.
with_variance_terms <- function(design, variance, data) {
  if (is.null(variance)) {
    return(design)
  }
  check_variance_formula(variance, design)
  if (length(all.vars(variance)) == 0) {
    return(with_constant_variance(design))
  }
  with_variance_frame(design, variance_frame(variance, data), data)
}

# `frame` has a row for each of the data's. Codes for missing are looked for in `data`, if given.
with_variance_frame <- function(design, frame, data = NULL) {
  frame <- frame[design$rows, , drop = FALSE]
  complete <- complete_rows(frame[-1])
  if (length(complete) == 0) abort("No sample has values for all the columns of `variance`.")
  kept <- subset_design(design, complete)
  design[names(kept)] <- kept
  design$factors <- lapply(design$factors, `[`, complete)
  frame <- frame[complete, , drop = FALSE]
  report_column_codes(frame, data, design$rows, c(names(frame)[1], colnames(design$x)))
  columns <- covariate_matrix(frame, design$family)[, -1, drop = FALSE]
  if (all(t(columns) == columns[1, ])) {
    warn("The columns of `variance` are the same in all samples, so the variance is constant.")
  }
  labels <- attr(attr(frame, "terms"), "term.labels")
  c(design, list(variance_terms = list(by_row = columns, labels = labels)))
}

with_constant_variance <- function(design) {
  constant <- list(by_row = matrix(0, length(design$y), 0), labels = character())
  c(design, if (can_model_variance(design)) list(variance_terms = constant))
}

# A random slope is already a model of how the variance changes.
can_model_variance <- function(design) design$family == "gaussian" && has_plain_groups(design)

check_variance_formula <- function(variance, design) {
  if (!inherits(variance, "formula") || length(variance) != 2) {
    refuse_argument(variance, "variance", "NULL or a one-sided formula, such as ~ ancestry or ~ 1")
  }
  is_constant <- identical(variance[[2]], 1)
  if (design$family != "gaussian" || !is_constant && !can_model_variance(design)) {
    abort(sprintf(
      "`variance` is for a quantitative trait, and this is %s.", describe_design(design)
    ), if (design$family == "gaussian") "Give a formula whose random effects are all intercepts.")
  }
  if (!is_constant) check_variance_terms(variance, design$trait_name)
}

check_variance_terms <- function(variance, trait_name) {
  check_terms(variance)
  used <- all.vars(variance)
  called <- vapply(calls_in(variance[[2]]), called_name, "")
  is_plain <- length(used) > 0 && !"." %in% used && !any(c("|", "||", "offset") %in% called)
  if (!is_plain || attr(stats::terms(variance), "intercept") == 0) {
    abort(
      sprintf("`variance` cannot be %s.", deparse1(variance)),
      "Name its columns, as in ~ ancestry + sex, with no dot, offset, random effect or `- 1`."
    )
  }
  of_trait <- tryCatch(all.vars(str2lang(trait_name)), error = function(error) NULL)
  if (trait_name %in% used || length(of_trait) == 1 && of_trait %in% used) {
    abort(sprintf("`variance` cannot depend on the trait `%s` itself.", trait_name))
  }
}

# The rows' numbers stand in for a trait, so that the columns are read as the covariates are.
variance_frame <- function(variance, data) {
  if (is.null(data)) {
    abort(
      "`variance` names columns, and a fitted model does not supply them.",
      "Give the data frame that the model was fitted to as `data`."
    )
  }
  data[["(row)"]] <- seq_len(nrow(data))
  formula <- stats::as.formula(call("~", as.name("(row)"), variance[[2]]), environment(variance))
  null_frame(formula, data, NULL)
}

# What a null model keeps of a fit_with_variance(), to describe it: NULL if it is constant.
variance_summary <- function(fit, design, is_ranked = FALSE) {
  if (is.null(fit$covariates)) {
    return(NULL)
  }
  is_abandoned <- isTRUE(fit$is_abandoned)
  if (is_abandoned && !is.null(design$variance_terms)) {
    abort(too_uneven(design$trait_name, fit$covariates), "Or pass `variance = ~ 1`.")
  }
  list(
    covariates = fit$covariates, deviations = sqrt(fit$variance / rev(range(fit$weights))),
    is_ranked = is_ranked, is_abandoned = is_abandoned
  )
}

too_uneven <- function(trait_name, covariates) {
  c(
    sprintf(
      "The residual deviation of `%s` differs over %d-fold with %s, too much to allow for.",
      trait_name, most_deviation_ratio, toString(covariates)
    ),
    "Look for a group in which the trait is constant or has other units, and mend or omit it."
  )
}

# A line for print(), or NULL.
describe_variance <- function(null) {
  found <- null$unequal_variance
  if (is.null(found) || found$is_abandoned) {
    return(NULL)
  }
  ends <- format(found$deviations, digits = 3, trim = TRUE)
  sprintf(
    "The residual variance of `%s` depends on %s: deviations of %s to %s are %s", null$trait_name,
    toString(found$covariates), ends[1], ends[2],
    if (found$is_ranked) "evened out before ranking" else "allowed for"
  )
}

# Tells what the data decided. A formula that the user gave needs no telling.
report_variance <- function(null) {
  found <- null$unequal_variance
  if (is.null(found) || !is.null(null$variance_terms)) {
    return(invisible())
  }
  if (found$is_abandoned) {
    warn(
      too_uneven(null$trait_name, found$covariates),
      "One variance is assumed, so sets whose carriers vary more may be false hits."
    )
  } else {
    inform(paste0(describe_variance(null), "."))
  }
}
