# Genomic inflation, and the discrete p-values that empty it of meaning.

# Chi-square quantiles are slow, and the median needs only those of the middle one or two p-values.
genomic_inflation <- function(log10_p) {
  log10_p <- log10_p[!is.na(log10_p)]
  if (length(log10_p) == 0) {
    return(NA_real_)
  }
  middle <- unique(c(ceiling(length(log10_p) / 2), length(log10_p) %/% 2 + 1))
  mean(inflation_at(sort.int(log10_p, partial = middle)[middle]))
}

# The inflation that goes with a median p-value.
inflation_at <- function(log10_p) {
  chi_square <- stats::qchisq(log10_p * log(10), df = 1, lower.tail = FALSE, log.p = TRUE)
  chi_square / stats::qchisq(0.5, df = 1)
}

# A p-value is discrete if its own value has more than this chance under the null.
discrete_chance <- 0.05

# For the rows of one test: the number of discrete p-values, and whether they decide the median.
# Ties raise a p-value by half their chance, so even a minority can: a mean rise of 0.05 turns an
# inflation of 1 into 0.8. Mid-p-values have no such rise.
discreteness <- function(rows, mid_p) {
  if (anyNA(rows$log10_p)) rows <- take_rows(rows, which(!is.na(rows$log10_p)))
  chances <- tie_chances(rows)
  count <- sum(chances > discrete_chance)
  is_raised <- !mid_p && count > 0 && mean(chances) / 2 > 0.05
  list(count = count, decides = count > length(chances) / 2 || is_raised)
}

# The chance of each p-value's own value, as far as the rows show it: by the mid-p-value, by the
# smallest possible p-value, or, as in a closed form, by the many sets that share it.
tie_chances <- function(rows) {
  p_value <- column_or(rows, "p_value", NA)
  p_value[is.na(p_value)] <- 10^rows$log10_p[is.na(p_value)]
  value <- codes_in_order(signif(rows$log10_p, 9))
  set <- codes_in_order(rows$set)
  sharing <- tabulate(value[!duplicated(pair_codes(value, set))])[value]
  pmax(
    2 * (p_value - column_or(rows, "p_mid", NA)), column_or(rows, "map", NA),
    (sharing >= 10) * sharing / max(set, 1), 2 * discrete_chance * (p_value >= 1),
    na.rm = TRUE
  )
}
