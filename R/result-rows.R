# What other code reads from a result, which the user may have subsetted.

check_result <- function(result) {
  if (!is.data.frame(result) || ncol(result) == 0) {
    refuse_argument(result, "result", "a data frame from rv_scan()")
  }
  result
}

check_has_columns <- function(x, columns, name, remedy) {
  lacking <- setdiff(columns, names(x))
  if (length(lacking) > 0) {
    abort(sprintf("`%s` lacks columns that are needed: %s.", name, some_of(lacking, Inf)), remedy)
  }
}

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

has_several_traits <- function(x) sum(!is.na(unique(x[["trait"]]))) > 1

# The tests' own rows as a plain data frame, with `test` a factor in the order asked. With `mid_p`,
# `log10_p` is that of the mid-p-value. `floor` is the least that the p-value could have been.
# With several traits, `test` has a level for each trait's test, so that none are pooled.
test_rows <- function(x, mid_p = FALSE, name = deparse(substitute(x))) {
  check_has_columns(
    x, c("set", "test", if (!"log10_p" %in% names(x)) "p_value"), name,
    "Keep `set`, `test` and `p_value` when you select columns."
  )
  # A condition on p_value selects a row of NAs for every set that has none.
  rows <- as.data.frame(x)
  is_own <- !is_component(x) & !is.na(x$test)
  if (!all(is_own)) rows <- rows[is_own, , drop = FALSE]
  rows$test_name <- as.character(rows$test)
  rows$test <- if (has_several_traits(rows)) trait_tests(rows) else in_order(rows$test_name)
  rows$log10_p <- result_log10_p(rows)
  if (mid_p) {
    if (!"p_mid" %in% names(x)) {
      abort(sprintf("`%s` has no `p_mid` column.", name), "Keep it, or use `mid_p = FALSE`.")
    }
    rows$log10_p <- log10_mid_p(rows)
  }
  # A sum of probabilities can round to just above 1.
  rows$floor <- pmin(p_value_floors(column_or(rows, "map", NA), mid_p), 1)
  rows
}

# A factor of each trait's tests, in their order. Only its levels are pasted, as the rows are many.
trait_tests <- function(rows) {
  key <- pair_codes(codes_in_order(rows$trait), codes_in_order(rows$test_name))
  first <- which(!duplicated(key))
  labels <- make.unique(paste0(rows$trait[first], ": ", rows$test_name[first]))
  structure(match(key, key[first]), levels = labels, class = "factor")
}

codes_in_order <- function(values) match(values, unique(values))

pair_codes <- function(first, second) first + (second - 1) * max(first, 0)

count_distinct <- function(values) length(unique(values))

# The first row of each level of `test`.
first_of_tests <- function(rows) match(seq_len(nlevels(rows$test)), as.integer(rows$test))

# A result with only the columns that a summary needs, and each row's number as `row`. The whole of
# a phenome is too large to copy.
slim_result <- function(x) {
  needed <- c(
    "trait", "set", "test", "component", "p_value", "log10_p", "p_mid", "map", "method", "status"
  )
  plain_table(c(as.list(x)[intersect(needed, names(x))], list(row = seq_len(nrow(x)))))
}

# The p-value stands in where there is no mid-p-value, where it is a bound, and where it underflows.
log10_mid_p <- function(rows) {
  usable <- !is.na(rows$p_mid) & !is_bound(rows) & rows$log10_p > -300
  as.numeric(ifelse(usable, log10(rows$p_mid), rows$log10_p))
}

# The `n` best sets of each test. A set with several masks or cut-offs counts once, at its best.
top_rows <- function(rows, n) {
  ranked <- order(rows$test, rows$log10_p, na.last = NA)
  best <- lapply(split(ranked, rows$test[ranked]), function(index) {
    utils::head(index[!duplicated(rows$set[index])], n)
  })
  rows[as.integer(unlist(best)), , drop = FALSE]
}

# The effective number of tests of each test, in the order of the levels of `test`.
effective_counts <- function(rows, alpha) {
  tested <- !is.na(rows$log10_p)
  unname(vapply(split(rows$floor[tested], rows$test[tested]), rv_effective_tests, 0, alpha))
}

is_significant <- function(rows, thresholds) {
  !is.na(rows$log10_p) & rows$log10_p < log10(thresholds)[as.integer(rows$test)]
}

row_keys <- function(rows, columns) do.call(paste, c(unname(as.list(rows)[columns]), sep = "\r"))

# A counted p-value such as 10 / 200 must be at most 0.05, however its logarithm was rounded.
at_most <- function(log10_p, log10_limit) log10_p <= log10_limit + 1e-9
