# The values of a kinship listing among the analysed people: checked, once each, and on one scale.
# `at` is the place of each of the `people` in the listing, or NA.

# KING's lower limit for relatives of the third degree, a kinship coefficient of 0.0442. Below it,
# estimates from genotypes are mostly noise and ancestry, and would connect everyone.
least_relationship <- 2 * 2^-4.5

# What a pair may differ by in the two triangles of a matrix whose values are about 1.
asymmetry_allowed <- 1e-8

# `first`, `second` and `value` off the diagonal, `own` on it (or NA), and counts for the report.
listed_pairs <- function(listing, at, people) {
  person <- rep(NA_integer_, length(listing$roster$ids))
  person[at[!is.na(at)]] <- which(!is.na(at))
  entries <- list(
    first = person[listing$first], second = person[listing$second], value = listing$value
  )
  if (anyNA(person)) entries <- take_entries(entries, !is.na(entries$first + entries$second))
  missing <- missing_entries(entries, listing, people)
  if (length(missing) > 0) entries <- take_entries(entries, -missing)
  is_own <- entries$first == entries$second
  selves <- take_entries(entries, which(is_own))
  if (any(tabulate(selves$first, length(people)) > 1)) selves <- once_each(selves, listing, people)
  own <- rep(NA_real_, length(people))
  own[selves$first] <- selves$value
  pairs <- once_each(take_entries(entries, which(!is_own)), listing, people)
  repeated <- length(is_own) - length(selves$value) - length(pairs$value)
  if (isTRUE(listing$has_both_orders)) repeated <- 0
  c(pairs, list(own = own, missing = length(missing), repeated = repeated))
}

# The places of a table's pairs that have no value. In a matrix those are an error. plink2 writes
# -inf for a sample with no heterozygous call, which is below any cut-off.
missing_entries <- function(entries, listing, people) {
  odd <- which(!is.finite(entries$value))
  values <- entries$value[odd]
  is_allowed <- !listing$is_matrix & (is.na(values) | isTRUE(listing$is_estimate) & values < 0)
  if (!all(is_allowed)) {
    faulty <- odd[!is_allowed][1]
    refuse_missing_kinship(listing, people[c(entries$first[faulty], entries$second[faulty])])
  }
  odd[is.na(values)]
}

# Sorted by value too, so that the one that is kept does not depend on the file's order.
once_each <- function(entries, listing, people) {
  entries[1:2] <- list(pmin(entries$first, entries$second), pmax(entries$first, entries$second))
  entries <- take_entries(entries, do.call(order, c(unname(entries), method = "radix")))
  again <- which(diff(entries$first) == 0 & diff(entries$second) == 0) + 1L
  gaps <- entries$value[again] - entries$value[again - 1L]
  pair <- function(entry) people[c(entries$first[entry], entries$second[entry])]
  if (isTRUE(listing$has_both_orders)) {
    is_alone <- replace(entries$first != entries$second, c(again, again - 1L), FALSE)
    allowed <- asymmetry_allowed * max(1, entries$value)
    uneven <- c(again[gaps > allowed], which(is_alone & abs(entries$value) > allowed))
    if (length(uneven) > 0) refuse_asymmetry(listing, pair(min(uneven)))
  } else {
    # Two programs, or two orders, may round one estimate differently.
    clash <- again[which(gaps > 1e-4 * abs(entries$value[again]) + asymmetry_allowed)[1]]
    if (!is.na(clash)) {
      abort(
        sprintf(
          "The pair %s has two values in %s: %s.", some_of(pair(clash)), listing$name,
          paste(signif(entries$value[clash - 1:0], 6), collapse = " and ")
        ),
        "Keep one value for each pair, and give different samples different IDs."
      )
    }
  }
  if (length(again) > 0) take_entries(entries, -again) else entries
}

# Column by column, so that a large matrix is never copied whole.
dense_pairs <- function(listing, at, people) {
  found <- which(!is.na(at))
  places <- at[found]
  dense <- listing$dense
  dimnames(dense) <- NULL
  own <- replace(rep(NA_real_, length(people)), found, dense[cbind(places, places)])
  allowed <- asymmetry_allowed * max(1, own[is.finite(own)])
  columns <- lapply(seq_along(found), function(column) {
    rows <- column:length(found)
    below <- as.double(dense[places[rows], places[column]])
    gaps <- abs(below - dense[places[column], places[rows]])
    pair <- function(is_faulty) people[found[c(column, rows[is_faulty][1])]]
    if (!all(is.finite(gaps))) refuse_missing_kinship(listing, pair(!is.finite(gaps)))
    if (any(gaps > allowed)) refuse_asymmetry(listing, pair(gaps > allowed))
    related <- which(below != 0 & rows != column)
    list(second = found[rows[related]], value = below[related])
  })
  seconds <- lapply(columns, `[[`, "second")
  list(
    first = rep(found, lengths(seconds)), second = unlist(seconds),
    value = unlist(lapply(columns, `[[`, "value")), own = own, missing = 0, repeated = 0
  )
}

refuse_missing_kinship <- function(listing, pair) {
  abort(
    sprintf(
      "%s has missing or infinite values, as for %s.", capitalised(listing$name), some_of(pair)
    ),
    "Give 0 for a pair that is not related."
  )
}

refuse_asymmetry <- function(listing, pair) {
  abort(
    sprintf("%s is not symmetric for %s.", capitalised(listing$name), some_of(pair)),
    "If it holds one triangle, complete it with Matrix::forceSymmetric()."
  )
}

# Adds `has_diagonal`, the values' `divisor`, and the counts of `distant` pairs and of `selves`
# that are left out. A few pairs of a sample with itself do not make a diagonal.
as_relationships <- function(pairs, listing, at, people) {
  is_listed <- !is.na(at)
  selves <- sum(!is.na(pairs$own))
  has_diagonal <- listing$is_matrix || selves > sum(is_listed) / 2
  if (has_diagonal) {
    divisor <- diagonal_divisor(pairs$own, is_listed, listing, people)
  } else {
    divisor <- pair_divisor(pairs, listing, people)
    pairs$own[] <- NA
  }
  pairs$own <- replace(pairs$own / divisor, which(is.na(pairs$own)), 1)
  if (divisor != 1) pairs$value <- pairs$value / divisor
  is_cut <- !has_diagonal || isTRUE(listing$is_estimate)
  is_kept <- if (is_cut) pairs$value >= least_relationship else pairs$value != 0
  distant <- if (is_cut) sum(pairs$value[!is_kept] != 0) else 0
  parts <- c("first", "second", "value")
  if (!all(is_kept)) pairs[parts] <- take_entries(pairs[parts], is_kept)
  c(pairs, list(
    has_diagonal = has_diagonal, divisor = divisor, distant = distant,
    selves = if (has_diagonal) 0 else selves
  ))
}

diagonal_divisor <- function(own, is_listed, listing, people) {
  lacking <- if (listing$is_matrix && anyNA(own)) which(is_listed & is.na(own))
  unscaled <- people[c(lacking, which(own <= 0))]
  if (length(unscaled) > 0) {
    abort(
      sprintf(
        "%s has no positive value on its diagonal for %s.", capitalised(listing$name),
        some_of(unscaled)
      ),
      "Give each person's kinship with themselves: 0.5, or 1 in a relationship matrix."
    )
  }
  middle <- stats::median(own, na.rm = TRUE)
  if (middle >= 0.9 && middle <= 1.1) 1 else middle
}

# 0.5 for kinship coefficients and 1 for relationships, in a table that has no diagonal.
pair_divisor <- function(pairs, listing, people) {
  unit <- if (is.na(listing$unit)) likely_unit(listing) else listing$unit
  divisor <- if (unit == "kinship") 0.5 else 1
  top <- which.max(pairs$value)
  if (isTRUE(pairs$value[top] / divisor > 1.5)) {
    abort(
      sprintf(
        "%s gives the pair %s the value %s, which is too high for a %s.", capitalised(listing$name),
        some_of(people[c(pairs$first[top], pairs$second[top])]), signif(pairs$value[top], 6),
        if (unit == "kinship") "kinship coefficient" else "relationship"
      ),
      "Give a column `kinship`, with 0.25 for siblings, or `relationship`, with 0.5.",
      "For any other scale, add each sample's pair with itself."
    )
  }
  divisor
}

# Among kinship coefficients, only duplicates and identical twins are over 0.354, and they are a
# small share of close relatives. All the table's pairs count, so that every trait reads it alike.
likely_unit <- function(listing) {
  values <- listing$value[which(listing$first != listing$second & listing$value > 2^-2.5)]
  if (any(values > 0.6) || sum(values > 2^-1.5) > length(values) / 10) "relationship" else "kinship"
}
