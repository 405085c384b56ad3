# A design's relatives, as pairs of its rows.

# Above this relationship, two samples are identical twins or one person entered twice.
twin_relationship <- 0.7

# The related pairs of rows, as `first` and `second`, in ascending order. `shared` has a row for
# each pair, and `own` one for each row. Both have a column for each source of likeness: the
# kinship, and each grouping factor. The columns are named by the words that describe a pair with
# the `typical` value. `is_twin` marks twins, if the kinship also holds other relatives.
related_pairs <- function(design) {
  groups <- design$families$by_row
  sources <- c(
    if (!is.null(design$kinship)) named_kinship_source(design$kinship),
    stats::setNames(
      lapply(colnames(groups), function(name) group_source(groups[, name])),
      sprintf("within each `%s`", colnames(groups))
    )
  )
  rows <- length(design$y)
  keys <- lapply(sources, function(source) {
    (pmin(source$first, source$second) - 1) * rows + pmax(source$first, source$second) - 1
  })
  distinct <- sort(unique(unlist(keys, use.names = FALSE)), method = "radix")
  shared <- matrix(0, length(distinct), length(sources), dimnames = list(NULL, names(sources)))
  for (k in seq_along(sources)) shared[findInterval(keys[[k]], distinct), k] <- sources[[k]]$value
  pairs <- list(
    first = as.integer(distinct %/% rows) + 1L, second = as.integer(distinct %% rows) + 1L,
    shared = shared, own = vapply(sources, `[[`, numeric(rows), "own"),
    typical = vapply(sources, `[[`, 0, "typical")
  )
  c(pairs, list(is_twin = are_twins(pairs, design)))
}

are_twins <- function(pairs, design) {
  person <- design$kinship$by_row
  if (is.null(person)) {
    return(logical(length(pairs$first)))
  }
  is_other <- person[pairs$first] != person[pairs$second]
  own <- sqrt(pairs$own[pairs$first, 1] * pairs$own[pairs$second, 1])
  is_twin <- is_other & pairs$shared[, 1] > twin_relationship * own
  is_twin <- is_twin & any(is_other & !is_twin & pairs$shared[, 1] != 0)
  # Twins of one person are twins of one another. Where they are not, they are only inbred.
  group <- connected_groups(pairs$first[is_twin], pairs$second[is_twin], length(person))
  sizes <- tabulate(group, max(group))
  is_whole <- tabulate(group[pairs$first[is_twin]], max(group)) == sizes * (sizes - 1) / 2
  is_twin & (is_whole[group[pairs$first]] | anyDuplicated(person) > 0)
}

named_kinship_source <- function(kinship) {
  source <- kinship_source(kinship)
  if (length(source$value) > 0 && all(source$value > twin_relationship)) {
    return(list("in twins and duplicates" = replace(source, "typical", 1)))
  }
  list("in first-degree relatives" = source)
}

keep_pairs <- function(pairs, keep) {
  pairs[c("first", "second", "is_twin")] <- lapply(
    pairs[c("first", "second", "is_twin")], `[`, keep
  )
  pairs$shared <- pairs$shared[keep, , drop = FALSE]
  pairs
}

group_source <- function(group) {
  sorted <- order(group)
  later <- tabulate(group)[group[sorted]] - data.table::rowidv(group[sorted])
  list(
    first = rep(sorted, later), second = sorted[sequence(later, seq_along(sorted) + 1L)],
    value = rep(1, sum(later)), own = rep(1, length(group)), typical = 1
  )
}

# A pair of people makes a pair of each row of one with each row of the other.
kinship_source <- function(kinship) {
  kinship <- definite_kinship(analysed_kinship(kinship))
  person <- kinship$by_row
  count <- tabulate(person, length(kinship$own))
  start <- cumsum(count) - count + 1L
  sorted <- order(person)
  pair <- rep(seq_along(kinship$first), count[kinship$first])
  first <- sorted[sequence(count[kinship$first], start[kinship$first])]
  other <- kinship$second[pair]
  repeats <- if (any(count > 1)) group_source(person)
  list(
    first = c(rep(first, count[other]), repeats$first),
    second = c(sorted[sequence(count[other], start[other])], repeats$second),
    value = c(rep(kinship$value[pair], count[other]), kinship$own[person[repeats$first]]),
    own = kinship$own[person], typical = 0.5
  )
}

# Without the pairs of people whom the design has lost.
analysed_kinship <- function(kinship) {
  is_present <- tabulate(kinship$by_row, length(kinship$own)) > 0
  is_kept <- is_present[kinship$first] & is_present[kinship$second]
  kinship[c("first", "second", "value")] <- lapply(
    kinship[c("first", "second", "value")], `[`, is_kept
  )
  kinship
}

# For each of `size` rows, the sum of the `values` of the pairs that it is in.
sum_over_pairs <- function(pairs, values, size) {
  rows <- c(pairs$first, pairs$second)
  replace(numeric(size), sort(unique(rows)), rowsum(c(values, values), rows))
}
