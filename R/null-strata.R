# Finds the strata that a model matrix holds: the groups of samples with a coefficient of their own.

# One division of the samples for each categorical covariate, as each sample's stratum from 1 up.
# They are read from the matrix, so that a factor under any contrasts and a user's own 0/1 columns
# give the same. Columns that mark separate or nested groups make one division.
covariate_strata <- function(x) {
  some <- x[seq(1, nrow(x), length.out = 4 * ncol(x)), , drop = FALSE]
  is_possible <- apply(some, 2, function(values) length(unique(values)) <= ncol(x))
  columns <- lapply(which(is_possible & column_spans(x) > 0), function(column) {
    few_values(x[, column], ncol(x))
  })
  columns <- Filter(Negate(is.null), columns)
  marks <- lapply(Filter(function(values) max(values) == 2, columns), rarer_rows)
  divisions <- Reduce(
    function(divisions, values) with_contrast(divisions, values, x),
    Filter(function(values) max(values) > 2, columns), list()
  )
  divisions <- lapply(divisions, function(strata) split_by_marks(strata, marks)$strata)
  open <- seq_along(marks)
  while (length(open) > 0) {
    order <- c(seq(open[1], length(marks)), rev(seq_len(open[1] - 1)))
    found <- split_by_marks(rep(1L, nrow(x)), marks[order])
    divisions <- c(divisions, list(found$strata))
    open <- setdiff(open, order[found$is_used])
  }
  unique(lapply(divisions, function(strata) match(strata, unique(strata))))
}

# Adds a column of several `values`, if the model can fit each apart: to the last division if it can
# fit those together, as for the contrasts of one factor, and otherwise as a new one.
with_contrast <- function(divisions, values, x) {
  last <- length(divisions)
  if (last > 0) {
    pairs <- divisions[[last]] + values * max(divisions[[last]])
    both <- match(pairs, unique(pairs))
    if (max(both) == max(divisions[[last]]) || is_in_span(both, x)) {
      return(replace(divisions, last, list(both)))
    }
  }
  if (is_in_span(values, x)) c(divisions, list(values)) else divisions
}

# A column's values as numbers from 1 up, or NULL unless it has from two to `most` of them.
few_values <- function(column, most) {
  values <- unique(column)
  if (length(values) > 1 && length(values) <= most) match(column, values)
}

rarer_rows <- function(values) which(values == which.min(tabulate(values)))

# Whether the model can fit any value to each stratum. It is enough to try one irregular pattern.
is_in_span <- function(strata, x) {
  pattern <- sin(strata^2)
  coefficients <- least_squares(x, pattern)
  isTRUE(max(abs(pattern - x %*% coefficients)) < 1e-7)
}

# Splits a stratum by each of `marks`, a list of rows, if the rows or all the others lie within it.
split_by_marks <- function(strata, marks) {
  is_used <- logical(length(marks))
  for (mark in seq_along(marks)) {
    rows <- marks[[mark]]
    if (any(strata[rows] != strata[rows[1]])) rows <- seq_along(strata)[-rows]
    is_used[mark] <- all(strata[rows] == strata[rows[1]])
    if (is_used[mark]) strata[rows] <- max(strata) + 1L
  }
  list(strata = strata, is_used = is_used)
}

# A binary law has the strata, so its fit keeps them. A fit beside levels has fewer columns.
design_strata <- function(design) {
  if (design$family != "binomial") {
    return(covariate_strata(design$x))
  }
  name <- paste0("strata_of_", ncol(design$x))
  lapply(decided(design, name, lapply(covariate_strata(design$x), packed_values)), unpacked_values)
}

# The field `strata` of a binary law: the `divisions` one after another, counted from 0.
engine_strata <- function(x, divisions = covariate_strata(x)) as.integer(unlist(divisions)) - 1L
