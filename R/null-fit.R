# Fits the null model to a design, and reduces it to what the engine needs.

# A design has, for each row: the trait `y`, the model matrix `x`, an `offset`, the sample's ID in
# `ids` (or NULL), its place in the data in `rows`, and for a Cox model its `follow_up`. It also has
# a `family`, a `trait_name`, `rank_normal`, `ties`, and for a mixed model the `random` effects. It
# may have the `factors` that made `x`, to name their levels by. The rows are put in an order that
# their own data decide, so that not even the last bit of a result depends on the order of a file.
#
# A design whose rows are already in the order of their covariates, and then of their IDs, may have
# `cells`, which number the distinct covariates. For `decisions`, see null-decisions.R.
fit_null <- function(design, decisions = new_decisions()) {
  check_design(design)
  sorted <- sorted_rows(design)
  factors <- design$factors
  design <- subset_design(design, sorted$rows)
  design$cells <- NULL
  design$decisions <- decisions
  design$x <- kept_columns(design$x, decided(design, "columns", independent_columns(design$x)))
  levels <- if (decided(design, "has_levels", length(one_outcome_levels(design)) > 0)) {
    one_outcome_levels(design)
  }

  fit <- fit_beside_levels(design, levels, trait_type(design$family)$fit)
  if (has_relatives(design)) {
    fit <- fit_relatives(design, fit)
  } else {
    fit$engine$exchange_class <- sorted$classes
  }
  if (length(levels) > 0) warn_of_one_outcome(levels, design$x, lapply(factors, `[`, sorted$rows))
  design$decisions <- NULL
  # A closed form is trusted only for normal residuals.
  fit$normal <- isTRUE(fit$normal)
  c(design, fit, binary = law_type(fit) == "binary")
}

covariate_keys <- function(design) {
  c(lapply(seq_len(ncol(design$x)), function(column) design$x[, column]), list(design$offset))
}

# The `rows` in their order, or TRUE if they are in it, and the exchange `classes` in that order.
sorted_rows <- function(design) {
  cells <- design$cells$by_row
  if (!is.null(cells) && !is.unsorted(cells, strictly = TRUE)) {
    return(list(rows = TRUE, classes = seq_along(cells)))
  }
  keys <- if (is.null(cells)) covariate_keys(design) else list(cells)
  keys <- lapply(unname(c(keys, list(design$y), design$follow_up)), as.vector)
  keys <- c(keys, unname(as.list(as.data.frame(design$variance_terms$by_row))))
  ids <- if (is.null(cells) && !is.null(design$ids)) list(design$ids)
  rows <- do.call(order, c(keys, ids, method = "radix"))
  list(rows = rows, classes = data.table::rleidv(lapply(keys, `[`, rows)))
}

# The `keep` of a vector's values or of a matrix's rows: their numbers, or a flag for each, or TRUE.
rows_of <- function(values, keep) {
  if (isTRUE(keep)) {
    values
  } else if (!is.matrix(values)) {
    values[keep]
  } else if (is.double(values) && is.null(rownames(values))) {
    taken <- matrix_rows(values, if (is.logical(keep)) which(keep) else keep)
    dimnames(taken) <- dimnames(values)
    taken
  } else {
    values[keep, , drop = FALSE]
  }
}

subset_design <- function(design, keep) {
  random <- design$random
  if (!is.null(random)) random$Zt <- random$Zt[, keep, drop = FALSE] # nolint: object_name_linter.
  c(
    list(
      y = rows_of(design$y, keep), x = rows_of(design$x, keep),
      offset = rows_of(design$offset, keep), ids = rows_of(design$ids, keep),
      rows = rows_of(design$rows, keep), random = random,
      follow_up = lapply(design$follow_up, `[`, keep)
    ),
    design[c("family", "trait_name", "rank_normal", "ties")],
    lapply(design[intersect(optional_parts, names(design))], subset_part, keep)
  )
}

# What only some designs have. Each is a list, whose element `by_row` is a vector or a matrix with a
# row for each of the design's.
optional_parts <- c("kinship", "families", "predictions", "variance_terms", "cells")

subset_part <- function(part, keep) {
  part$by_row <- rows_of(part$by_row, keep)
  part
}

# The number of each row's person, who may have several rows.
row_people <- function(design) {
  if (is.null(design$ids)) seq_along(design$y) else match(design$ids, unique(design$ids))
}

is_constant_trait <- function(y, family) all(y == if (family == "cox") 0 else y[1])

check_design <- function(design) {
  n <- length(design$y)
  if (n <= ncol(design$x)) {
    abort(
      sprintf(
        "The null model has %s and only %s with complete data.",
        count_of(ncol(design$x), "coefficient"), count_of(n, "sample")
      ),
      "Check the data for missing values, and for a text column that should be a number."
    )
  }
  if (is_constant_trait(design$y, design$family)) {
    abort(
      sprintf("The trait `%s` is constant in the %s.", design$trait_name, count_of(n, "sample")),
      "A test needs a trait that varies: check the column and its coding."
    )
  }
}

kept_columns <- function(x, kept) if (length(kept) == ncol(x)) x else x[, kept, drop = FALSE]

# The numbers of the columns that the model keeps.
independent_columns <- function(x) {
  columns <- seq_len(ncol(x))
  if (!is.null(quick_triangle(x))) {
    return(columns)
  }
  decomposition <- qr(x)
  if (decomposition$rank == ncol(x)) {
    return(columns)
  }
  aliased <- decomposition$pivot[-seq_len(decomposition$rank)]
  warn(
    sprintf(
      "Left out of the null model, as constant or collinear with other covariates: %s.",
      some_of(colnames(x)[aliased], 10)
    ),
    "The tests are the same without them."
  )
  columns[-aliased]
}

# `change` is the last Newton step. A finite fit has stopped moving by now, and a coefficient that
# still moves is on its way to infinity.
check_convergence <- function(design, converged, change) {
  moves <- abs(change) * column_spans(design$x)
  culprits <- some_of(colnames(design$x)[is.na(moves) | moves > 0.01], 10)
  if (!converged) {
    abort(
      sprintf("The null model for `%s` did not converge.", design$trait_name),
      if (nzchar(culprits)) sprintf("These covariates separate the outcomes: %s.", culprits),
      "Remove or merge the covariates that predict the trait perfectly."
    )
  }
  if (nzchar(culprits)) {
    warn(
      sprintf("Together, these covariates predict some outcomes perfectly: %s.", culprits),
      "Those samples add nothing to the tests. Merge small groups to use them."
    )
  }
}
