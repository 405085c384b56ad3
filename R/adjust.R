#' Adjust p-values for testing many sets
#'
#' Adds the column `p_adjusted` to a result. Each test is its own family, made of all its sets,
#' masks and cut-offs. Rows of components and rows without a p-value belong to no family, and get
#' `NA`. With several traits, each trait has families of its own; the last two corrections take the
#' rows and the model of one trait at a time.
#'
#' | Correction | Controls | The adjusted p-value |
#' |---|---|---|
#' | `"bonferroni"` | family-wise error | p times the size of the family |
#' | `"effective"` | family-wise error at `alpha` | p times [rv_effective_tests()] |
#' | `"fdr"` | false discovery rate | Benjamini and Hochberg's |
#' | `"permutation"` | family-wise error | from scans of permuted traits |
#' | `"monte_carlo"` | family-wise error | from scans of simulated efficient scores |
#'
#' @section Correlated sets:
#' The last two corrections, which Lin and Tang (2011) suggest, charge less for sets that overlap or
#' are in linkage disequilibrium. They repeat the scan under the null hypothesis. The adjusted
#' p-value is (1 + repeats whose smallest p-value is at most p) / (1 + repeats), or p if that is
#' larger. So it is never below 1 / (1 + `repeats`), where Bonferroni's may be.
#'
#' They need the whole result, and the arguments of [rv_scan()] that gave it, but for `max_maf`,
#' `seed` and `threads`. The genotypes are read once and held in memory, and a first scan checks
#' that they reproduce the result. Each repeat then costs about as much as that scan.
#'
#' `"permutation"` permutes the trait. With covariates, it draws a binary trait from the null model
#' or permutes a quantitative trait's residuals, and fits the model again. It suits every test, and
#' also gains from sets whose few carriers cannot give a small p-value.
#'
#' `"monte_carlo"` (Lin 2005) multiplies each residual by a standard normal that all sets share, and
#' projects out the covariates. The simulated scores are normal, with the squared residuals in place
#' of the model's variances, and are tested against that law whatever `method` is. It is the faster
#' of the two for tests with a closed form. It rests on the scores' large-sample correlations, and
#' refuses tests that cannot use the method `"perturbation"`. Like Bonferroni's correction, and
#' unlike permutation, it is only as valid as the result's own p-values.
#'
#' With `predictions` in [rv_null()], each chromosome is repeated under its own model, and a
#' repeat's smallest p-value is taken over them all. Sets on different chromosomes then count as
#' independent.
#'
#' @param result A data frame from [rv_scan()].
#' @param correction A string, from the table below.
#' @param genotypes,null,sets For the last two corrections, what [rv_scan()] was given: a matrix or
#'   paths, a model from [rv_null()], and a list, table or path.
#' @param tests A character vector or list of tests, as [rv_scan()] was given. `NULL` takes the
#'   names in `result`, with their default options.
#' @param repeats A whole number from 1 to 1e7: how many times to repeat the scan.
#' @param alpha A number above 0 and at most 1. The effective number of tests depends on it, so
#'   compare p-values adjusted by `"effective"` with this level only.
#' @inheritParams rv_scan
#' @return `result`, with the numeric column `p_adjusted` after `p_value`. It is never below
#'   `p_value`, and is an upper bound where that is one.
#' @references
#' Lin DY, Tang ZZ (2011). A general framework for detecting disease associations with rare variants
#' in sequencing studies. *Am J Hum Genet* 89, 354-367.
#'
#' Lin DY (2005). An efficient Monte Carlo approach to assessing statistical significance in genomic
#' studies. *Bioinformatics* 21, 781-787.
#' @examples
#' null <- rv_null(quant ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' exome <- rv_example("exome.vcf.gz")
#' genes <- read.delim(rv_example("genes.tsv"))[21:40, ]
#' hits <- rv_scan(exome, null, genes, tests = "burden")
#' rv_adjust(hits, "fdr")
#' rv_adjust(hits, "monte_carlo", exome, null, genes, repeats = 99, seed = 1)
#' @export
rv_adjust <- function(result, correction = "bonferroni", genotypes = NULL, null = NULL, sets = NULL,
                      tests = NULL, method = "auto", resamples = NULL, masks = NULL, seed = NULL,
                      threads = NULL, ..., alpha = 0.05, repeats = 999, condition = NULL,
                      control = rv_control()) {
  check_dots_empty(...)
  check_result(result)
  check_choice(correction, c(plain_corrections, "permutation", "monte_carlo"))
  check_number(repeats, 1, 1e7, whole = TRUE)
  check_share(alpha)
  rows <- test_rows(result)
  in_family <- !is.na(rows$log10_p)
  family <- rows[in_family, , drop = FALSE]

  if (correction %in% plain_corrections) {
    refuse_scan_arguments(names(match.call()), correction)
    adjusted <- adjust_plainly(family, correction, alpha)
  } else {
    seed <- as_seed(seed)
    scan <- held_scan(
      rows, genotypes, null, sets, masks, tests, method, resamples, threads, control, condition
    )
    adjusted <- with_own_stream(seed, adjust_by_repeats(rows, scan, correction, repeats))[in_family]
  }
  places <- which(!is_component(result) & !is.na(result$test))[in_family]
  adjusted <- pmax(pmin(adjusted, 1), raw_p_values(family))
  with_adjusted_column(result, replace(rep(NA_real_, nrow(result)), places, adjusted))
}

plain_corrections <- c("bonferroni", "effective", "fdr")

# Above all for `method = "fdr"`, the habit of p.adjust(), which would otherwise give Bonferroni's.
refuse_scan_arguments <- function(given, correction) {
  unused <- setdiff(given, c("", "result", "correction", "alpha"))
  if (length(unused) > 0) {
    listed <- toString(sprintf("`%s`", unused))
    abort(
      sprintf("The correction \"%s\" does not use %s.", correction, listed),
      "Leave out what describes the scan, or choose the correction with `correction`."
    )
  }
}

raw_p_values <- function(rows) {
  if ("p_value" %in% names(rows)) rows$p_value else pmax(10^rows$log10_p, .Machine$double.xmin)
}

adjust_plainly <- function(family, correction, alpha) {
  p <- raw_p_values(family)
  switch(correction,
    bonferroni = p * tabulate(family$test)[family$test],
    effective = p * effective_counts(family, alpha)[family$test],
    fdr = stats::ave(p, family$test, FUN = function(each) stats::p.adjust(each, "BH"))
  )
}

with_adjusted_column <- function(result, adjusted) {
  others <- setdiff(names(result), "p_adjusted")
  result$p_adjusted <- adjusted
  result[append(others, "p_adjusted", match("p_value", others, length(others)))]
}
