#' The example study
#'
#' The path of one file of a small simulated exome study that comes with the package. Its people,
#' genes and variants are all made up.
#'
#' The study has 2,000 samples from three populations. Both traits depend on sex, age and
#' population, and the two principal components capture the populations.
#'
#' * `"exome.vcf.gz"`: about 5,000 variants. About half are singletons and a few are common. For
#'   some, ALT is the major allele, and a few calls are missing.
#' * `"phenotypes.tsv"`: the columns `IID`, `sex`, `age`, `PC1`, `PC2`, a binary trait `case`
#'   (about 20% cases) and a quantitative trait `quant`.
#' * `"genes.tsv"`: 200 genes on the 22 autosomes, in the columns `gene`, `chrom`, `start` and
#'   `end`.
#'
#' Three genes affect both traits, each in a way that suits a different test:
#'
#' | Gene | Causal variants | Suits |
#' |---|---|---|
#' | `GENE031` | 27 very rare ones that all raise the trait | burden, SPU(1) |
#' | `GENE096` | three that raise the trait and three that lower it | SKAT, SPU(2) |
#' | `GENE158` | one, among neutral variants | SKAT, high SPU powers |
#'
#' @param file A string: `"exome.vcf.gz"`, `"phenotypes.tsv"` or `"genes.tsv"`.
#' @return The file's path, a string.
#' @examples
#' head(read.delim(rv_example("phenotypes.tsv")))
#' head(read.delim(rv_example("genes.tsv")))
#' @export
rv_example <- function(file) {
  if (missing(file)) file <- NULL
  check_choice(file, c("exome.vcf.gz", "phenotypes.tsv", "genes.tsv"))
  system.file("extdata", file, package = "rarescore", mustWork = TRUE)
}
