# Pairs the null model's samples with the genotypes'.

# Returns the null model for the samples that have genotypes, and their rows in the genotypes.
match_samples <- function(null, genotypes) {
  if (is.null(null$ids) || is.null(genotypes$samples)) {
    check_pairing_by_position(null, genotypes)
    return(list(null = null, rows = null$rows))
  }
  rows <- genotype_rows(null, genotypes)
  found <- !is.na(rows)
  if (!any(found)) {
    abort(
      "The phenotypes and the genotypes share no sample ID.",
      sprintf("The phenotypes have %s.", some_of(unique(null$ids[order(null$rows)]))),
      sprintf("The genotypes have %s.", some_of(genotypes$samples)),
      "Set `id` in rv_null() to the column that holds the genotypes' IDs."
    )
  }
  unused <- genotypes$n_samples - sum(found)
  if (unused > 0) {
    inform(sprintf(
      "Left out %s with genotypes but no complete phenotypes, such as %s.",
      count_of(unused, "sample"), some_of(genotypes$samples[-rows[found]])
    ))
  }
  if (!all(found)) {
    absent <- unique(null$ids)[!found]
    design <- subset_design(null, !null$ids %in% absent)
    null <- new_null(fit_null(design), null$formula, null$data_rows)
    rows <- genotype_rows(null, genotypes)
    inform(
      sprintf(
        "Left out %s with no genotypes, such as %s.", count_of(length(absent), "sample"),
        some_of(absent)
      ),
      sprintf("The null model was refitted on the %s that have both.", describe_samples(null))
    )
  }
  list(null = null, rows = rows)
}

# The engine has one sample for each person, who may have several rows in the design.
genotype_rows <- function(null, genotypes) {
  if (is.null(null$ids)) null$rows else match(unique(null$ids), genotypes$samples)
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
