# What the user is told about `kinship`.

# A matrix with nothing to tell says nothing, as rv_null() is called in loops.
report_kinship <- function(pairs, listing, at, people) {
  absent <- people[is.na(at)]
  if (length(absent) > 0 && pairs$has_diagonal) {
    warn(
      sprintf(
        "%s lacks %s: %s.", capitalised(listing$name), count_of(length(absent), "sample"),
        some_of(absent)
      ),
      "They are taken as unrelated to all others. If they may have relatives, add or remove them."
    )
  }
  twins <- describe_twins(pairs, people)
  if (isTRUE(listing$is_quiet) && is.null(twins)) {
    return(invisible())
  }
  is_related <- logical(length(people))
  is_related[pairs$first] <- is_related[pairs$second] <- TRUE
  inform(
    sprintf(
      "Kinship: %s, among %s of %s.", count_of(length(pairs$value), "related pair"),
      with_commas(sum(is_related)), count_of(length(people), "sample")
    ),
    if (!isTRUE(listing$is_quiet)) describe_kinship_scale(pairs, listing),
    if (length(absent) > 0 && !pairs$has_diagonal) {
      sprintf("Took %s in no listed pair as unrelated.", count_of(length(absent), "sample"))
    },
    describe_unused_pairs(pairs), twins
  )
}

describe_kinship_scale <- function(pairs, listing) {
  if (pairs$has_diagonal) {
    return(if (pairs$divisor != 1) {
      sprintf("Divided the values by the median of the diagonal, %s.", signif(pairs$divisor, 3))
    })
  }
  unit <- if (pairs$divisor == 1) {
    "relationships (0.5 for siblings)"
  } else {
    "kinship coefficients (0.25 for siblings)"
  }
  if (length(listing$value) == 0) {
    NULL
  } else if (is.na(listing$unit)) {
    sprintf(
      "Took the values for %s, by their size. To settle it, name their column %s.", unit,
      "`kinship` or `relationship`"
    )
  } else {
    sprintf("Read `%s` as %s.", listing$column, unit)
  }
}

describe_unused_pairs <- function(pairs) {
  counts <- unlist(pairs[c("distant", "missing", "repeated", "selves")])
  reasons <- c(
    "below the third degree (a kinship coefficient of 0.0442)", "with no value", "listed before",
    "of a sample with itself"
  )
  if (any(counts > 0)) {
    parts <- paste(vapply(counts, count_of, "", "pair"), reasons)[counts > 0]
    sprintf("Left out %s.", paste(parts, collapse = "; "))
  }
}

# Ancestry inflates a pair's relationship along with their diagonals, so it is set against those.
describe_twins <- function(pairs, people) {
  close <- which(pairs$value > 0.7)
  own <- function(side) pairs$own[side[close]]
  scale <- sqrt(own(pairs$first) * own(pairs$second))
  twins <- close[pairs$value[close] > twin_relationship * scale]
  if (length(twins) > 0) {
    sprintf(
      "Kept %s of duplicates or identical twins (a relationship over 0.7), such as %s and %s. %s",
      count_of(length(twins), "pair"), some_of(people[pairs$first[twins[1]]]),
      some_of(people[pairs$second[twins[1]]]), "If two are one person, remove one."
    )
  }
}
