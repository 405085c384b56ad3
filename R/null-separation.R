# Levels of a covariate whose samples all have one outcome, such as a centre with no case.

# Such a level's coefficient is infinite, and its samples say nothing about any other. The fit gives
# them this offset in its place, which leaves them no weight, and the rest as if they were absent.
certain_offset <- 30

# Fits unrelated samples by their trait's own `fit`. `levels` are from one_outcome_levels().
fit_beside_levels <- function(design, levels, fit) {
  shift <- numeric(length(design$y))
  for (level in levels) shift[level$rows] <- shift[level$rows] + level$side * certain_offset
  is_open <- shift == 0
  if (length(levels) == 0 || is_constant_trait(design$y[is_open], design$family)) {
    return(fit(design))
  }
  decomposition <- qr(design$x[is_open, , drop = FALSE])
  kept <- sort(decomposition$pivot[seq_len(decomposition$rank)])
  reduced <- list(x = design$x[, kept, drop = FALSE], offset = design$offset + shift)
  result <- fit(c(replace(design, names(reduced), reduced), list(is_open = is_open)))
  result$engine$law <- without_variance(result$engine$law, !is_open)

  # The offsets are sums of the covariates, so the model's own coefficients can express them.
  coefficients <- least_squares(design$x, shift)
  if (length(result$coefficients) < length(kept)) {
    coefficients <- coefficients[-1]
    kept <- kept[-1] - 1
  }
  coefficients[kept] <- coefficients[kept] + result$coefficients
  replace(result, "coefficients", list(coefficients))
}

# What is left of these samples' variance is rounding, and a set of only such carriers gets no test.
without_variance <- function(law, is_certain) {
  law$variance[is_certain] <- 0
  if (!is.null(law$onsets$variance)) law$onsets$variance[is_certain] <- 0
  law
}

# The mean of the trait or of the offset, for a fit to start from, without such levels.
open_mean <- function(design, field) mean(design[[field]][design$is_open %||% TRUE])

# Each such level's `rows`, and its `side`: -1 if they have the lowest outcome, and 1 the highest.
one_outcome_levels <- function(design) {
  ends <- switch(design$family,
    binomial = ,
    ordinal = range(design$y),
    poisson = ,
    negbin = ,
    cox = 0
  )
  levels <- list()
  for (strata in if (!is.null(ends)) design_strata(design)) {
    for (end in seq_along(ends)) {
      for (stratum in which(tabulate(strata[design$y != ends[end]], max(strata)) == 0)) {
        levels <- c(levels, list(list(rows = which(strata == stratum), side = 2 * end - 3)))
      }
    }
  }
  unique(levels)
}

# `factors` are the data's categorical covariates in the rows of `x`, where they are known.
warn_of_one_outcome <- function(levels, x, factors) {
  names <- vapply(levels, function(level) level_name(level$rows, x, factors), "")
  samples <- length(unique(unlist(lapply(levels, `[[`, "rows"))))
  warn(
    sprintf("These levels hold samples that all have one outcome: %s.", some_of(sort(names), 10)),
    sprintf(
      "They hold %s, which add nothing to the tests. Merge small groups to use them.",
      count_of(samples, "sample")
    )
  )
}

# A level is named as its coefficient is, or would be if it were not the reference.
level_name <- function(rows, x, factors) {
  is_own_value <- function(column) {
    all(column[rows] == column[rows[1]]) && sum(column == column[rows[1]]) == length(rows)
  }
  factor <- Position(is_own_value, factors)
  if (!is.na(factor)) {
    return(paste0(names(factors)[factor], factors[[factor]][rows[1]]))
  }
  shared <- Filter(function(j) all(x[rows, j] == x[rows[1], j]), seq_len(ncol(x))[-1])
  own <- Find(function(j) is_own_value(x[, j]), shared)
  if (!is.null(own) && all(x[, own] == (x[, own] == x[rows[1], own]))) {
    return(colnames(x)[own])
  }
  columns <- own %||% shared
  paste(colnames(x)[columns], "=", signif(x[rows[1], columns], 3), collapse = " & ")
}
