# A simulated exome cohort for biobank.R: a PLINK fileset, a table of phenotypes with ten
# covariates, and the genes as a table and as regenie's three files.
#
# Genes hold a median of 110 variants. Allele counts are below 1% and fall off as count^-1.7, so
# half are singletons, and one call in 2,000 is missing. 2% are cases. Half of the first gene is
# causal.
write_cohort <- function(prefix, samples, genes) {
  set.seed(1)
  sizes <- round(exp(stats::rnorm(genes, log(110), 0.8)))
  gene <- rep(sprintf("GENE%05d", seq_len(genes)), pmax(pmin(sizes, 2000), 2))
  possible <- seq_len(samples / 50 - 1)
  counts <- sample(possible, length(gene), replace = TRUE, prob = possible^-1.7)
  causal <- write_cohort_bed(prefix, samples, counts, seq(2, sum(gene == gene[1]), 2))

  ids <- sprintf("S%07d", seq_len(samples))
  position <- 100L * seq_along(gene)
  variant <- sprintf("1:%d:A:G", position)
  x <- round(matrix(stats::rnorm(10 * samples), samples), 4)
  colnames(x) <- paste0("X", 1:10)
  risk <- drop(x[, 1:2] %*% c(0.5, 0.3))
  case <- stats::rbinom(samples, 1, stats::plogis(risk + 1.2 * causal - 3.9))
  quant <- round(risk + 0.3 * causal + stats::rnorm(samples), 4)
  lists <- split(variant, gene)
  tables <- list(
    fam = list(ids, ids, 0, 0, 0, -9), bim = list(1, variant, 0, position, "G", "A"),
    pheno = data.frame(FID = ids, IID = ids, case, quant, x),
    sets = list(set = gene, variant = variant),
    setlist = list(
      names(lists), 1, position[!duplicated(gene)], sapply(lists, paste, collapse = ",")
    ),
    annotations = list(variant, gene, "coding"), masks = list("all", "coding")
  )
  for (kind in names(tables)) {
    data.table::fwrite(
      data.table::as.data.table(tables[[kind]]), paste0(prefix, ".", kind),
      sep = "\t", col.names = !is.null(names(tables[[kind]]))
    )
  }
}

# Returns who carries any of the variants `causal`.
write_cohort_bed <- function(prefix, samples, counts, causal) {
  bed <- file(paste0(prefix, ".bed"), "wb")
  on.exit(close(bed))
  writeBin(as.raw(c(0x6c, 0x1b, 0x01)), bed)
  carries <- logical(samples)
  for (variant in seq_along(counts)) {
    changed <- sample.int(
      samples, counts[variant] + stats::rpois(1, samples / 2000), useHash = TRUE
    )
    is_carrier <- seq_along(changed) <= counts[variant]
    if (variant %in% causal) carries[changed[is_carrier]] <- TRUE
    # A heterozygote has the first of its two bits cleared, and a missing call the second.
    bits <- tapply(2^(2 * ((changed - 1) %% 4) + !is_carrier), (changed + 3L) %/% 4L, sum)
    writeBin(
      replace(rep(as.raw(255), samples / 4), as.integer(names(bits)), as.raw(255 - bits)), bed
    )
  }
  carries
}
