# Holds the usable variants of some sets in memory, for work that tests them many times.

# Returns the `sites` of the sets with their counts, and their `dosages`: a sparse matrix with the
# rows of the genotypes, in which the counted allele is coded and a missing call is NA. Unanalysed
# samples and filtered variants are all 0. Testing it gives the rows that the original gives.
hold_variants <- function(genotypes, sets, rows, max_maf, control, threads) {
  rule <- c(unclass(control)[c("allele", "max_missing", "min_dosage")], list(max_maf = max_maf))
  # Only mean imputation marks the missing calls, by a negative dosage.
  rule$impute <- "mean"
  source <- open_variants(genotypes, sets, rows, rule, threads)
  on.exit(source$close())
  block <- source$read(seq_len(nrow(source$sites)))
  list(
    sites = source$sites, counts = block[c("n_carriers", "mac", "maf", "status")],
    dosages = Matrix::sparseMatrix(
      i = rows[block$sample + 1L], p = block$start, x = replace(block$dosage, block$dosage < 0, NA),
      dims = c(genotypes$n_samples, nrow(source$sites)), dimnames = list(genotypes$samples, NULL)
    )
  )
}
