#' Describe a study to simulate
#'
#' Says who is sampled, which variants they carry, and how the trait arises. [rv_simulate()] draws
#' one such study, and [rv_power()] tests many. An argument that is a function is called anew for
#' each study.
#'
#' @section Genotypes:
#' Give one of `frequency`, `frequency_range` and `pool`. With the first two, a haplotype is a
#' normal vector, and it holds a variant's allele where it exceeds the quantile of that variant's
#' frequency. A person has two independent haplotypes. With `pool`, rows are drawn with replacement.
#'
#' Frequencies and effects belong to the coded allele, which need not be the minor one. To test it
#' as coded, use `rv_control(allele = "coded")`.
#'
#' @section The trait:
#' A person's predictor is the sum of their allele counts times `effects` and their covariates times
#' `covariate_effects`. A quantitative trait is the predictor plus a standard normal error. The log
#' odds of a binary trait are the predictor plus the log odds of `baseline`.
#'
#' Cases and controls are drawn exactly from that population, by drawing people until there are
#' enough of both. The time this takes grows as the disease gets rarer.
#'
#' @param cases,controls `NULL`, or whole numbers: the sizes of a case-control study.
#' @param n `NULL`, or a whole number: the size of a cohort, sampled whatever its trait. Give either
#'   this or `cases`.
#' @param trait A string: `"binary"` or, for a cohort, `"quantitative"`.
#' @param variants Whole numbers: the size of each independent block of variants. With `pool`, one
#'   number: that many neighbouring columns are taken from a random place. It may be a function with
#'   no arguments that returns these. `NULL` takes all of `frequency` or `pool` as one block.
#' @param frequency `NULL`; a numeric vector of allele frequencies from 0 to 1, one for all variants
#'   or one for each; or a function from the number of variants to such a vector.
#' @param frequency_range `NULL`, or two numbers from 0 to 1, between which each variant's frequency
#'   is drawn uniformly.
#' @param rho A number from 0 to 1: the correlation of the normal vector within a block.
#' @param correlation A string. With `"ar1"` the correlation is `rho` to the power of the distance;
#'   with `"exchangeable"` it is `rho` for every pair.
#' @param pool `NULL`, or a matrix or sparse matrix with variants in columns, such as one from
#'   [rv_haplotypes()].
#' @param pool_of A string: whether the rows of `pool` are `"haplotypes"` (0 or 1), of which each
#'   person gets two, or `"people"` (0, 1 or 2).
#' @param effects A numeric vector of effects for each copy of an allele, one for all variants or
#'   one for each: log odds ratios for a binary trait. Or a function from the variants' true
#'   frequencies to such a vector.
#' @param hidden `NULL`; whole numbers, the variants that act but are left out of the data; or the
#'   string `"causal"` for all that have an effect.
#' @param baseline A number between 0 and 1: the risk of a person whose predictor is 0.
#' @param covariates `NULL`, or a function of `n` that returns a data frame of numeric covariates
#'   for `n` independent people. If it also has an argument `alleles`, that receives each person's
#'   number of alleles over all variants.
#' @param covariate_effects A numeric vector: one effect for all covariates, or one for each.
#' @return A list of class `rv_design`.
#' @references
#' Pan W, Kim J, Zhang Y, Shen X, Wei P (2014). A powerful and adaptive association test for rare
#' variants. *Genetics* 197, 1081-1095.
#'
#' Lin DY, Tang ZZ (2011). A general framework for detecting disease associations with rare variants
#' in sequencing studies. *Am J Hum Genet* 89, 354-367.
#'
#' Han F, Pan W (2010). A data-adaptive sum test for disease association with multiple common or
#' rare variants. *Hum Hered* 70, 42-54.
#' @family simulation
#' @examples
#' # Pan et al.: 8 causal and 32 neutral variants, in two correlated blocks
#' rv_design(
#'   cases = 500, variants = c(8, 32), frequency_range = c(0.001, 0.01), rho = 0.9,
#'   effects = function(frequency) c(log(runif(8, 1, 2)), rep(0, 32))
#' )
#'
#' # Lin and Tang: larger effects for rarer variants, and a covariate that follows the genotypes
#' rv_design(
#'   cases = 250, frequency = 0.001 * 1:10, baseline = plogis(-2),
#'   effects = function(frequency) 0.05 / sqrt(frequency * (1 - frequency)),
#'   covariates = function(n, alleles) data.frame(x = rnorm(n, alleles)), covariate_effects = 0.3
#' )
#'
#' # Han and Pan: ten common markers around a causal variant that is not typed
#' rv_design(
#'   cases = 500, variants = 11, frequency = function(k) replace(runif(k, 0.2, 0.8), 6, 0.2),
#'   rho = 0.4, correlation = "exchangeable", effects = log(1.8) * (1:11 == 6), hidden = 6,
#'   baseline = 0.2
#' )
#'
#' # A cohort, in which half of the rare variants of a pool raise a quantitative trait
#' rv_design(
#'   n = 1000, trait = "quantitative", pool = rv_haplotypes(2000, seed = 1),
#'   effects = function(frequency) 0.5 * (frequency < 0.01) * rbinom(length(frequency), 1, 0.5)
#' )
#' @export
rv_design <- function(cases = NULL, controls = cases, n = NULL, trait = "binary", variants = NULL,
                      frequency = NULL, frequency_range = NULL, rho = 0, correlation = "ar1",
                      pool = NULL, pool_of = "haplotypes", effects = 0, hidden = NULL,
                      baseline = 0.05, covariates = NULL, covariate_effects = 0) {
  binary <- check_choice(trait, c("binary", "quantitative")) == "binary"
  design <- c(
    design_sampling(cases, controls, n, binary),
    design_variants(variants, frequency, frequency_range, rho, correlation, pool, pool_of),
    design_covariates(covariates, covariate_effects),
    list(effects = effects, hidden = check_hidden(hidden), baseline = check_baseline(baseline))
  )
  if (!binary && !missing(baseline)) {
    abort("A quantitative trait has no `baseline` risk.", "Leave it out.")
  }
  if (!is.function(effects)) check_effects(effects, "effects")
  if (!is.function(design$variants)) check_variant_counts(design, sum(design$variants))
  structure(design, class = "rv_design")
}

#' @export
print.rv_design <- function(x, ...) {
  people <- if (is.null(x$cases)) {
    trait <- if (x$binary) "binary" else "quantitative"
    sprintf("A cohort of %s with a %s trait", count_of(x$n, "person", "people"), trait)
  } else {
    paste(count_of(x$cases, "case"), "and", count_of(x$n - x$cases, "control"))
  }
  count <- if (is.function(x$variants)) "a varying number" else paste(x$variants, collapse = " + ")
  linkage <- if (!is.null(x$pool)) {
    sprintf("from a pool of %s %s", with_commas(x$pool$rows), x$pool$of)
  } else if (x$rho == 0) {
    "independent"
  } else {
    sprintf("%s with rho = %s", x$correlation, format(x$rho))
  }
  effects <- if (is.function(x$effects)) "from a function" else signif(x$effects, 3)
  writeLines(c(
    paste0("<rv_design> ", people, if (!is.null(x$covariates)) ", with covariates"),
    sprintf("Variants: %s, %s", count, linkage),
    paste("Effects:", toString(effects, width = 70)),
    if (!is.null(x$hidden)) paste("Left out of the data:", toString(x$hidden, width = 55)),
    if (x$binary) paste("Baseline risk:", format(x$baseline, digits = 3))
  ))
  invisible(x)
}
