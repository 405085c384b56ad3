# The part of a design that all traits share, and each trait's own design from it.

# The rows with complete covariates, in the order of those and then of the IDs. Beside a design's
# `x`, `offset`, `ids`, `rows`, `cells`, `kinship`, `roster` and `data_rows`, it has:
#
# covariates      the right side of the formula
# frame           the model frame, if a factor's columns may have to be made again for a trait
# grouping        the columns of any random effects
# has_variance    whether `variance` was given, and `variance_frame` if that names columns
shared_design <- function(covariates, data, id, kinship, variance) {
  side <- with_plain_offsets(covariates[[2]])
  formula <- stats::as.formula(call("~", as.name("(row)"), side), environment(covariates))
  mixed <- length(split_terms(side)$random) > 0
  if (mixed) need_package("lme4", "random effects")
  if ("strata" %in% all.names(formula)) formula <- with_survival(formula)
  roster <- if (!is.null(id)) sample_roster(data, id, may_repeat = mixed || !is.null(kinship))
  grouping <- if (mixed) grouping_columns(formula, data)
  if (any(id %in% names(grouping)) && uses_full_ids(roster)) grouping[[id]] <- roster$ids
  frame <- variance_frame((if (mixed) fixed_formula(formula) else formula)[-2], data)
  rows <- complete_rows(c(frame, grouping))
  if (length(rows) == 0) abort("No sample has values for all the covariates.")
  frame <- frame[rows, , drop = FALSE]
  report_column_codes(frame, data, rows, character())

  shared <- sorted_covariates(frame, rows, roster$ids[rows])
  shared$grouping <- grouping[shared$rows, , drop = FALSE]
  shared$roster <- stored_roster(roster)
  if (!is.null(kinship)) shared$kinship <- kinship_part(kinship, shared$ids, shared$roster)
  c(shared, shared_variance(variance, data, rows, names(frame)), list(
    covariates = covariates[[2]], data_rows = nrow(data)
  ))
}

sorted_covariates <- function(frame, rows, ids) {
  has_strata <- any(is_stratum(names(frame)))
  design <- list(
    x = covariate_matrix(frame, if (has_strata) "cox" else "gaussian"),
    offset = as.vector(stats::model.offset(frame) %||% numeric(length(rows))),
    ids = ids, rows = rows
  )
  keys <- covariate_keys(design)
  sorted <- do.call(order, c(keys, if (!is.null(ids)) list(ids), method = "radix"))
  c(lapply(design, rows_of, sorted), list(
    cells = list(by_row = data.table::rleidv(lapply(keys, `[`, sorted))),
    frame = if (any(vapply(frame, is_categorical, NA))) stored_frame(frame[sorted, , drop = FALSE])
  ))
}

# The formula's environment would drag the caller's data into a saved model.
stored_frame <- function(frame) {
  environment(attr(frame, "terms")) <- baseenv()
  rownames(frame) <- NULL
  frame[[1]] <- 0L
  for (name in names(Filter(is.character, frame))) frame[[name]] <- factor(frame[[name]])
  frame
}

shared_variance <- function(variance, data, rows, settled) {
  frame <- if (length(all.vars(variance)) > 0) variance_frame(variance, data)
  if (!is.null(frame)) report_column_codes(frame, data, rows, settled)
  list(has_variance = !is.null(variance), variance_frame = if (!is.null(frame)) stored_frame(frame))
}

# The design that rv_null() would make for the trait of this `record`, but for its rows' order.
trait_design <- function(shared, record, is_checked = TRUE) {
  y <- unpacked_values(record$y)
  keep <- if (anyNA(y)) which(!is.na(y)) else TRUE
  design <- c(
    lapply(c(list(y = y), shared[c("x", "offset", "ids", "rows")]), rows_of, keep),
    record[c("family", "trait_name")], shared[c("ties", "data_rows")],
    list(rank_normal = shared$rank_normal && record$family == "gaussian", roster = shared$roster),
    lapply(shared[intersect(c("kinship", "cells"), names(shared))], subset_part, keep)
  )
  if (record$family == "cox") {
    design$follow_up <- lapply(record$follow_up, function(times) unpacked_values(times)[keep])
    design$follow_up$stratum <- rep(1L, length(design$y))
  }
  if (!is.null(shared$frame)) design <- with_own_levels(design, shared$frame, keep)
  if (!is.null(shared$grouping)) {
    formula <- call("~", quote(y), shared$covariates)
    design <- c(design, random_effects(formula, shared$grouping[keep, , drop = FALSE]))
  }
  if (!is_checked) check_options(design)
  design <- with_shared_variance(design, shared)
  if (!is.null(record$predictions)) {
    if (is_checked) check_stamp(record$predictions)
    design <- with_predictions(design, record$predictions$path, is_checked)
  }
  design
}

# A trait whose samples lack a level has other columns. Strata are columns except in a Cox model.
with_own_levels <- function(design, frame, keep) {
  factors <- Filter(is_categorical, as.list(frame)[-1])
  design$factors <- lapply(factors, rows_of, keep)
  count <- function(values) sum(tabulate(as.integer(values) + 1L) > 0)
  lacks_level <- any(vapply(design$factors, count, 0L) < vapply(factors, count, 0L))
  has_strata <- any(is_stratum(names(frame)))
  if (has_strata && design$family == "cox") {
    design$follow_up$stratum <- stratum_numbers(design$factors)
  }
  if (length(design$y) > 0 && (lacks_level || has_strata && design$family != "cox")) {
    design$x <- without_remarks(covariate_matrix(frame[keep, , drop = FALSE], design$family))
    design$cells <- NULL
  }
  design
}

with_shared_variance <- function(design, shared) {
  if (design$family != "gaussian" || !shared$has_variance) {
    design
  } else if (is.null(shared$variance_frame)) {
    with_constant_variance(design)
  } else {
    terms <- attr(shared$variance_frame, "terms")
    check_variance_formula(stats::formula(terms)[-2], design)
    with_variance_frame(design, shared$variance_frame)
  }
}

# The full model of a record, from its `design`.
expanded_null <- function(shared, record, design = trait_design(shared, record)) {
  fit <- without_remarks(fit_null(design, new_decisions(record$decisions)))
  new_null(fit, record$formula, shared$data_rows, shared$roster)
}
