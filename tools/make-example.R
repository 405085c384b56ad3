# Simulates the example study in inst/extdata. Run it from the checkout; it needs bgzip.
#
#   Rscript tools/make-example.R

n_samples <- 2000
n_genes <- 200
population_shares <- c(0.6, 0.25, 0.15)

# Rough lengths of the autosomes, in bases.
chromosome_lengths <- 1e6 * c(
  248, 242, 198, 190, 181, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64,
  47, 51
)

# The causal variants of each planted gene: their allele counts, and what one allele adds to the
# log odds of `case` and to `quant`.
planted <- list(
  GENE031 = data.frame(count = rep(c(1, 2, 3, 5, 8), c(12, 6, 4, 3, 2)), case = 1.7, quant = 0.8),
  GENE096 = data.frame(
    count = c(14, 18, 22, 26, 30, 34),
    case = rep(c(1.9, -2.5), each = 3), quant = rep(c(0.65, -0.6), each = 3)
  ),
  GENE158 = data.frame(count = 30, case = 2.3, quant = 1.15)
)

simulate_genes <- function() {
  extra <- sample(22, n_genes - 3 * 22, replace = TRUE, prob = chromosome_lengths)
  chrom <- sort(c(rep(1:22, 3), extra))
  # Starts lie on a grid that is wider than any gene, so no two genes overlap.
  start <- unlist(lapply(1:22, function(k) {
    1e6 * sort(sample(chromosome_lengths[k] / 1e6 - 1, sum(chrom == k)))
  })) + sample(5e5, n_genes)
  data.frame(
    gene = sprintf("GENE%03d", seq_len(n_genes)), chrom = chrom,
    start = as.integer(start), end = as.integer(start + sample(5e3:8e4, n_genes))
  )
}

# A growing population's spectrum: about half singletons, and a thin tail of common variants.
simulate_allele_counts <- function(n) {
  counts <- seq_len(n_samples)
  sample(counts, n, replace = TRUE, prob = counts^-1.8 + 0.015 / counts)
}

# Minor allele counts of one variant. Each variant favours some populations over others.
simulate_variant <- function(count, population) {
  affinity <- stats::rgamma(length(population_shares), shape = 1)
  haplotypes <- sample(2 * n_samples, count, prob = rep(affinity[population], each = 2))
  tabulate((haplotypes + 1) %/% 2, n_samples)
}

simulate_variants <- function(gene, population) {
  n_neutral <- max(2, round(stats::rlnorm(1, log(21), 0.6)))
  neutral <- data.frame(count = simulate_allele_counts(n_neutral), case = 0, quant = 0)
  variants <- rbind(planted[[gene$gene]], neutral)
  variants$chrom <- gene$chrom
  variants$position <- sample(gene$start:gene$end, nrow(variants))
  variants <- variants[order(variants$position), ]
  variants$genotypes <- lapply(variants$count, simulate_variant, population)
  variants
}

simulate_phenotypes <- function(variants, genotypes, population) {
  common <- scale(genotypes[, variants$count > 40])
  components <- scale(svd(common, nu = 2, nv = 0)$u)
  # The sign of a singular vector depends on the linear algebra library.
  components <- sweep(components, 2, sign(colMeans(components[population == 3, ])), "*")
  sex <- stats::rbinom(n_samples, 1, 0.5)
  age <- round(stats::runif(n_samples, 40, 75))
  log_odds <- -1.95 + 0.3 * sex + 0.03 * (age - 57) + c(0, 0.8, -0.5)[population] +
    genotypes %*% variants$case
  mean_quant <- 0.4 * sex + 0.015 * (age - 57) + c(0, -0.4, 0.6)[population] +
    genotypes %*% variants$quant
  data.frame(
    IID = sprintf("S%04d", seq_len(n_samples)), sex = sex, age = age,
    PC1 = round(components[, 1], 4), PC2 = round(components[, 2], 4),
    case = stats::rbinom(n_samples, 1, stats::plogis(log_odds)),
    quant = round(stats::rnorm(n_samples, mean_quant), 3)
  )
}

vcf_record <- function(chrom, position, id, minor_counts) {
  alt_is_major <- stats::runif(1) < if (sum(minor_counts) > 40) 0.25 else 0.01
  calls <- c("0/0", "0/1", "1/1")[1 + if (alt_is_major) 2 - minor_counts else minor_counts]
  if (stats::runif(1) < 0.1) calls[sample(n_samples, sample(8, 1))] <- "./."
  alleles <- sample(c("A", "C", "G", "T"), 2)
  paste(c(chrom, position, id, alleles, ".", "PASS", ".", "GT", calls), collapse = "\t")
}

write_vcf <- function(variants, samples, path) {
  columns <- c("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", samples)
  header <- c(
    "##fileformat=VCFv4.2",
    "##source=rarescore simulated example study",
    sprintf("##contig=<ID=%d,length=%d>", 1:22, as.integer(chromosome_lengths)),
    "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
    paste(columns, collapse = "\t")
  )
  ids <- sprintf("var%04d", seq_len(nrow(variants)))
  records <- mapply(vcf_record, variants$chrom, variants$position, ids, variants$genotypes)
  writeLines(c(header, records), path)
  stopifnot(system2("bgzip", c("--force", "--compress-level", "9", path)) == 0)
}

write_tsv <- function(table, path) {
  utils::write.table(table, path, sep = "\t", quote = FALSE, row.names = FALSE)
}

set.seed(1)
population <- sample(length(population_shares), n_samples, replace = TRUE, prob = population_shares)
genes <- simulate_genes()
variants <- do.call(rbind, lapply(split(genes, genes$gene), simulate_variants, population))
# A seed at which all three planted genes stand out in both traits.
set.seed(296)
phenotypes <- simulate_phenotypes(variants, do.call(cbind, variants$genotypes), population)

write_tsv(genes, "inst/extdata/genes.tsv")
write_tsv(phenotypes, "inst/extdata/phenotypes.tsv")
write_vcf(variants, phenotypes$IID, "inst/extdata/exome.vcf")
