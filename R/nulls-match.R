# Pairs the samples of rv_nulls() with the genotypes', once for all traits.

# The `nulls`, the genotypes' `rows` of all shared samples that have one, that row (or NA) for each
# row of the data in `by_data_row`, and the `roster` of a matched model.
match_nulls <- function(nulls, genotypes) {
  shared <- shared_part(nulls)
  check_not_turned(shared, genotypes)
  if (is.null(shared$ids) || is.null(genotypes$samples)) {
    check_pairing_by_position(shared, genotypes)
    return(list(nulls = nulls, rows = shared$rows, by_data_row = seq_len(shared$data_rows)))
  }
  pairing <- pair_samples(shared, genotypes)
  warn_of_other_families(pairing$own, pairing$theirs, pairing$at, matched_sides)
  own <- match(shared$ids, pairing$own$ids)
  at <- pairing$at[own]
  in_data <- unique(own[order(shared$rows)])
  if (anyNA(at)) {
    check_id_overlap(
      pairing$ids[[1]][in_data], pairing$ids[[2]], matched_sides,
      "Set `id` in rv_nulls() to the column that holds the genotypes' IDs."
    )
  }
  rows <- unique(at[!is.na(at)])
  if (!genotypes$in_memory || anyNA(at) || length(rows) < genotypes$n_samples) {
    report_shared_samples(pairing, in_data, genotypes$samples, rows)
  }
  list(
    nulls = nulls, rows = rows, roster = settled_roster(pairing), has_repeats = has_repeats(shared),
    by_data_row = replace(rep(NA_integer_, shared$data_rows), shared$rows, at)
  )
}

# `own` are the places in the pairing of the samples with complete covariates.
report_shared_samples <- function(pairing, own, genotyped, rows) {
  absent <- pairing$own$ids[own[is.na(pairing$at[own])]]
  inform(
    sprintf(
      "Samples: %s with complete covariates, %s with genotypes, %s in both.",
      with_commas(length(own)), with_commas(length(genotyped)), with_commas(length(rows))
    ),
    if (is_by_full_ids(pairing)) "They are matched by FID and IID together.",
    samples_left_out(genotyped[-rows], "with genotypes but no complete covariates"),
    samples_left_out(absent, "with no genotypes"),
    if (length(absent) > 0) "The null models are refitted on the samples that have both."
  )
}

# As match_samples() for one trait of a match_nulls(). Only a refit has anything to say.
matched_trait <- function(matched, index) {
  shared <- shared_part(matched$nulls)
  record <- .subset2(matched$nulls, index)
  design <- without_remarks(trait_design(shared, record))
  is_genotyped <- !is.na(matched$by_data_row[design$rows])
  null <- if (all(is_genotyped)) {
    expanded_null(shared, record, design)
  } else {
    design <- subset_design(design, is_genotyped)
    # The order of the rows is that of the columns which the first fit kept.
    if (length(record$decisions$columns) < ncol(design$x)) design$cells <- NULL
    design$x <- kept_columns(design$x, record$decisions$columns)
    new_null(fit_null(design), record$formula, shared$data_rows, NULL)
  }
  null$roster <- matched$roster
  rows <- matched$by_data_row[null$rows]
  list(null = null, rows = if (isTRUE(matched$has_repeats)) unique(rows) else rows)
}
