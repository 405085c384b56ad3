# Holds the usable variants of some sets in memory, for work that tests them many times.

# Returns the `sites` of the sets with their counts, and their `dosages`: a sparse matrix with the
# rows of the genotypes, in which the counted allele is coded and a missing call is NA. Unanalysed
# samples and filtered variants are all 0. Testing it gives the rows that the original gives.
# `mask` is NULL, or a list of the one mask whose variants are to be held.
hold_variants <- function(genotypes, sets, rows, max_maf, control, threads, mask = NULL) {
  rule <- variant_rule(control, max_maf)
  # A male's 1 would be read again as a heterozygous call.
  rule$male_coding <- "0/2"
  # Only mean imputation marks the missing calls, by a negative dosage.
  rule$impute <- "mean"
  # Small dosages are still evidence, and each test zeroes them again.
  rule$keep_small <- TRUE
  source <- open_variants(genotypes, sets, rows, rule, threads)
  on.exit(source$close())
  held <- seq_len(nrow(source$sites))
  if (!is.null(mask)) {
    held <- intersect(held, source$members$site[bind_masks(mask, "annotation", source, sets)])
  }
  block <- source$read(held)
  list(
    sites = take_rows(source$sites, held), ploidy = source$ploidy[held], human = source$human,
    counts = block[c("n_carriers", "mac", "maf", "status", "male_hets")],
    removed = block$removed, chroms = unique(source$sites$chrom),
    dosages = Matrix::sparseMatrix(
      i = rows[block$sample + 1L], p = block$start, x = replace(block$dosage, block$dosage < 0, NA),
      dims = c(genotypes$n_samples, length(held)), dimnames = list(genotypes$samples, NULL)
    )
  )
}

# Held variants as genotypes, with the sexes and the haploid sites of the `original` ones.
held_genotypes <- function(held, original, rows = TRUE, columns = TRUE) {
  sites <- held$sites
  # The sites have lost the codes that marked them as pseudo-autosomal.
  sites$chrom[sites$chrom %in% "X" & held$ploidy == ploidies[["diploid"]]] <- "XY"
  genotypes <- rv_genotypes(
    held$dosages[rows, columns, drop = FALSE],
    variants = take_rows(sites, columns),
    build = if (held$human) known_build(original) else "other"
  )
  genotypes$male <- original$male[rows]
  genotypes
}
