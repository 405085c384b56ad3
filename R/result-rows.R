# What print(), summary() and plot() read from a result, which the user may have subsetted.

# log10 of each row's p-value. `log10_p` comes first because `p_value` can underflow.
result_log10_p <- function(x) {
  if ("log10_p" %in% names(x)) {
    as.numeric(x[["log10_p"]])
  } else {
    log10(as.numeric(column_or(x, "p_value", NA)))
  }
}

column_or <- function(x, name, default) {
  if (name %in% names(x)) x[[name]] else rep(default, nrow(x))
}

is_component <- function(x) !is.na(column_or(x, "component", NA))

is_bound <- function(x) column_or(x, "status", NA) %in% "upper_bound"

# The tests' own rows as a plain data frame, with `test` a factor in the order asked.
test_rows <- function(x, name = deparse(substitute(x))) {
  lacking <- setdiff(c("set", "test", if (!"log10_p" %in% names(x)) "p_value"), names(x))
  if (length(lacking) > 0) {
    abort(
      sprintf("`%s` lacks columns that are needed: %s.", name, some_of(lacking)),
      "Keep `set`, `test` and `p_value` when you select columns."
    )
  }
  # A condition on p_value selects a row of NAs for every set that has none.
  rows <- as.data.frame(x)[!is_component(x) & !is.na(x$test), , drop = FALSE]
  rows$test <- factor(rows$test, unique(as.character(rows$test)))
  rows$log10_p <- result_log10_p(rows)
  rows
}

# The `n` best sets of each test. A set with several masks or cut-offs counts once, at its best.
top_rows <- function(rows, n) {
  ranked <- order(rows$test, rows$log10_p, na.last = NA)
  best <- lapply(split(ranked, rows$test[ranked]), function(index) {
    utils::head(index[!duplicated(rows$set[index])], n)
  })
  rows[as.integer(unlist(best)), , drop = FALSE]
}

# The significance threshold of each test, in the order of the levels of `test`.
test_thresholds <- function(rows, alpha) {
  tested <- rows[!is.na(rows$log10_p), , drop = FALSE]
  alpha / pmax(as.vector(table(tested$test)), 1)
}

is_significant <- function(rows, thresholds) {
  !is.na(rows$log10_p) & rows$log10_p < log10(thresholds)[as.integer(rows$test)]
}

check_alpha <- function(alpha) {
  if (length(alpha) != 1 || !are_numbers(alpha, 0, 1, whole = FALSE) || alpha == 0) {
    refuse_argument(alpha, "alpha", "one number above 0 and at most 1")
  }
  alpha
}
