# Chooses how a model allows for relatives and repeated measures, and says what it chose.
#
# A design's optional part `kinship` holds the pairs of a kinship matrix (see kinship_part()). Its
# part `families` holds each row's group under each random effect, if a formula gave only
# intercepts.

# The largest group whose members are taken for relatives. Beyond that its own effect is known well
# enough to be fitted.
largest_family <- 100

has_relatives <- function(design) !is.null(design$random) || !is.null(design$kinship)

has_repeats <- function(design) anyDuplicated(design$ids) > 0

# Whether the random effects can be written as pairs of rows.
has_plain_groups <- function(design) is.null(design$random) || !is.null(design$families)

can_use_copula <- function(design) {
  groups <- design$families$by_row
  is_small <- is.null(groups) ||
    max(apply(groups, 2, function(x) max(tabulate(x)))) <= largest_family
  has_plain_groups(design) && !has_repeats(design) &&
    (is_small || !design$family %in% c("gaussian", "binomial"))
}

check_relatives_apply <- function(design) {
  is_mixed <- has_relatives(design) && !can_use_copula(design)
  if (is_mixed && !design$family %in% c("gaussian", "binomial")) {
    abort(
      sprintf(
        "%s are supported only for binary and quantitative traits.",
        if (has_repeats(design)) "Repeated measures" else "Random slopes"
      ),
      "Keep one row for each person, and give relatives as `kinship` or as `(1 | family)`."
    )
  }
}

# `plain` is the fit that takes all rows to be independent.
fit_relatives <- function(design, plain) {
  if (!is.null(design$random)) check_group_sizes(design$random$Zt)
  if (can_use_copula(design) && !isTRUE(plain$normal)) {
    return(fit_copula(design, plain))
  }
  design$y <- plain$modelled %||% design$y
  needs_own_fit <- !is.null(design$kinship) || !is.null(plain$deviations)
  fit <- if (design$family == "gaussian" && has_plain_groups(design) && needs_own_fit) {
    fit_normal_relatives(design, plain$deviations)
  } else {
    fit_mixed(with_kinship_effect(design))
  }
  fit$unequal_variance <- plain$unequal_variance
  fit
}

# Lines for print(). `null$relatives` has the number of related `pairs`, and the `correlations` that
# the fit gives to some kinds of them.
describe_relatives <- function(null) {
  relatives <- null$relatives
  if (is.null(relatives)) {
    return(if (has_relatives(null)) "Rows of one group share random effects, which lme4 fitted")
  }
  correlations <- relatives$correlations
  scale <- if (null$normal) "Residuals" else "Liabilities"
  c(
    sprintf(
      "Allows for %s of relatives, by %s", count_of(relatives$pairs, "pair"),
      if (null$normal) "a linear mixed model" else "drawing related carriers together"
    ),
    if (length(correlations) > 0) {
      sprintf(
        "%s are correlated by %s", scale,
        paste(sprintf("%.2f %s", correlations, names(correlations)), collapse = ", and by ")
      )
    }
  )
}
