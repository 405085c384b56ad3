# Pairs the null model's samples with the genotypes'.

# Returns the null model for the samples that have genotypes, and their rows in the genotypes.
match_samples <- function(null, genotypes) {
  check_not_turned(null, genotypes)
  if (is.null(null$ids) || is.null(genotypes$samples)) {
    check_pairing_by_position(null, genotypes)
    return(list(null = null, rows = null$rows))
  }
  pairing <- pair_samples(null, genotypes)
  warn_of_other_families(pairing$own, pairing$theirs, pairing$at, matched_sides)
  null$roster <- settled_roster(pairing)
  rows <- paired_rows(null, pairing)
  # A matrix that matches fully says nothing, as rv_test() is called in loops.
  if (genotypes$in_memory && !anyNA(rows) && length(rows) == genotypes$n_samples) {
    return(list(null = null, rows = rows))
  }
  phenotyped <- unique(null$ids[order(null$rows)])
  if (anyNA(rows)) {
    check_id_overlap(
      pairing$ids[[1]][match(phenotyped, pairing$own$ids)], pairing$ids[[2]], matched_sides,
      "Set `id` in rv_null() to the column that holds the genotypes' IDs."
    )
    null <- refit_null(null, subset_design(null, !is.na(rows)[row_people(null)]))
    rows <- paired_rows(null, pairing)
  }
  report_samples(null, phenotyped, genotypes$samples, rows, is_by_full_ids(pairing))
  list(null = null, rows = rows)
}

matched_sides <- c("the phenotypes", "the genotypes")

# The two rosters, the `ids` under which they are compared, and the place `at` which each of the
# model's `own` samples is in `theirs`.
pair_samples <- function(null, genotypes) {
  own <- null$roster %||% bare_roster(unique(null$ids))
  theirs <- genotype_roster(genotypes)
  ids <- list(own$genotyped %||% own$ids, theirs$ids)
  at <- match(ids[[1]], ids[[2]])
  if (anyNA(at) && is.null(own$genotyped)) {
    ids <- comparable_ids(own, theirs, matched_sides)
    at <- match(ids[[1]], ids[[2]])
  }
  list(own = own, theirs = theirs, ids = ids, at = at)
}

is_by_full_ids <- function(pairing) {
  first <- match(FALSE, is.na(pairing$at))
  individuals <- c(pairing$own$individuals[first], pairing$theirs$individuals[pairing$at[first]])
  any(individuals != pairing$ids[[1]][first])
}

# A matched model needs only each sample's name in the genotypes. It then pairs in the same way with
# any part of them, which may have lost its families.
settled_roster <- function(pairing) {
  is_plain <- identical(pairing$ids, list(pairing$own$ids, pairing$theirs$ids))
  if (!is_plain) {
    list(ids = pairing$own$ids, genotyped = pairing$theirs$ids[pairing$at])
  }
}

check_not_turned <- function(null, genotypes) {
  some <- utils::head(null$ids, 50)
  if (any(some %in% genotypes$sites$id) && !any(null$ids %in% genotypes$samples)) {
    abort(
      "The sample IDs are the column names of the genotypes, so they have variants in rows.",
      "Give t() of the matrix."
    )
  }
}

samples_left_out <- function(ids, reason) {
  if (length(ids) > 0) {
    sprintf("Left out %s %s, such as %s.", count_of(length(ids), "sample"), reason, some_of(ids))
  }
}

report_samples <- function(null, phenotyped, genotyped, rows, by_full_ids) {
  number <- function(values) with_commas(length(values))
  absent <- setdiff(phenotyped, null$ids)
  has_more_to_say <- null$family %in% c("binomial", "cox") || length(null$y) > length(rows)
  inform(
    sprintf(
      "Samples: %s with complete phenotypes, %s with genotypes, %s in both%s.",
      number(phenotyped), number(genotyped), number(rows),
      if (has_more_to_say) sprintf(" (%s)", describe_samples(null)) else ""
    ),
    if (by_full_ids) "They are matched by FID and IID together.",
    samples_left_out(genotyped[-rows], "with genotypes but no complete phenotypes"),
    samples_left_out(absent, "with no genotypes"),
    if (length(absent) > 0) "The null model was refitted on the samples that have both."
  )
}

# The engine has one sample for each person, who may have several rows in the design.
genotype_rows <- function(null, genotypes) {
  if (is.null(null$ids)) null$rows else paired_rows(null, pair_samples(null, genotypes))
}

paired_rows <- function(null, pairing) {
  if (identical(null$ids, pairing$own$ids)) {
    return(pairing$at)
  }
  pairing$at[match(unique(null$ids), pairing$own$ids)]
}

check_pairing_by_position <- function(null, genotypes) {
  if (!genotypes$in_memory) {
    abort(
      "The null model has no sample IDs, so it cannot be matched to a genotype file.",
      "Set `id` in rv_null() to the column of IDs, or call that column IID."
    )
  }
  if (!is.null(null$ids)) {
    abort(
      "The null model has sample IDs, but the genotypes have no row names to match them to.",
      "Give the genotypes row names, or leave the ID column out of the data to pair by position."
    )
  }
  if (genotypes$n_samples != null$data_rows) {
    abort(
      sprintf(
        "The genotypes have %s and the data have %s, so they cannot pair by position.",
        count_of(genotypes$n_samples, "row"), count_of(null$data_rows, "row")
      ),
      "Put samples in rows, and give both the same rows or match them by ID."
    )
  }
}
