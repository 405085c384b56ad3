# Holds the usable variants of some sets in memory, for work that tests them many times.

# Returns the `sites` of the sets with their counts, and their `dosages`: a sparse matrix with the
# rows of the genotypes, in which the counted allele is coded and a missing call is NA. Unanalysed
# samples and filtered variants are all 0. Testing it gives the rows that the original gives.
hold_variants <- function(genotypes, sets, rows, max_maf, control, threads) {
  rule <- variant_rule(control, max_maf)
  # A male's 1 would be read again as a heterozygous call.
  rule$male_coding <- "0/2"
  # Only mean imputation marks the missing calls, by a negative dosage.
  rule$impute <- "mean"
  source <- open_variants(genotypes, sets, rows, rule, threads)
  on.exit(source$close())
  block <- source$read(seq_len(nrow(source$sites)))
  list(
    sites = source$sites, haploid = source$haploid,
    counts = block[c("n_carriers", "mac", "maf", "status", "male_hets")],
    dosages = Matrix::sparseMatrix(
      i = rows[block$sample + 1L], p = block$start, x = replace(block$dosage, block$dosage < 0, NA),
      dims = c(genotypes$n_samples, nrow(source$sites)), dimnames = list(genotypes$samples, NULL)
    )
  )
}

# Held variants as genotypes, with the sexes and the haploid sites of the `original` ones.
held_genotypes <- function(held, original, rows = TRUE, columns = TRUE) {
  sites <- held$sites
  # The sites have lost the codes that marked them as pseudo-autosomal.
  sites$chrom[sites$chrom %in% "X" & !held$haploid] <- "XY"
  genotypes <- rv_genotypes(
    held$dosages[rows, columns, drop = FALSE],
    variants = take_rows(sites, columns), build = genome_build(original)
  )
  genotypes$male <- original$male[rows]
  genotypes
}
