#' Test sets of variants for association with a trait
#'
#' `rv_test()` tests one set, made of every variant in `genotypes`. `rv_scan()` tests many, through
#' the same code, and reads a file a part at a time.
#'
#' A row depends only on its own data and the seed: not on the threads, the processor, the file
#' format, the order of samples or variants, or the other sets and tests of the call. (Samples that
#' have no IDs and the same trait and covariates can swap draws when reordered, if their variants
#' have weights of your own.)
#'
#' @section Several traits:
#' With [rv_nulls()] or a named list of models as `null`, the genotypes are read once for all the
#' traits, which may differ in their samples and families. The result starts with a column `trait`,
#' and each trait has the rows that it would have had alone with the same seed. For more than a few
#' traits use [rv_nulls()], and see "A phenome" in [rv_large_scans].
#'
#' @section Masks as formulas:
#' A formula such as `~ annotation == "lof" | (annotation == "missense" & score > 0.7)` gives `TRUE`
#' or `FALSE` for each row of the sets or of their `annotations`. A variant with several rows, say
#' one for each transcript, is in the mask if any of them gives `TRUE`. `NA` counts as `FALSE`, and
#' the variants that this leaves out are reported. Formulas are given in R: text from a file is
#' never evaluated.
#'
#' * A name is looked for among the columns of the annotations, then among those of the sets, and
#'   then where the formula was written. `annotation` is the column of classes, whatever its name.
#' * Text may hold several classes, joined by `,`, `;` or `&`. In the formula itself, `==` and
#'   `%in%` ask whether any of a row's classes is one of those given, and `!=` whether none is.
#'   Functions that the formula calls, such as `grepl()`, see the whole text. A variant without an
#'   annotation has the class `"NULL"`.
#' * Numbers that are held as text are compared as numbers, with `"."` and `"-"` as missing. Other
#'   text cannot be compared by `<` or `>`.
#' * A value from outside the columns is one value, or a list for `%in%`. If no column of the
#'   annotations is used, it may also be a vector with a value for each row of the sets.
#'
#' @section Conditioning on known variants:
#' The variants of `condition` may have any frequency. They are read first, which takes one more
#' pass over a VCF file unless it has an index and they are named by position. Their allele counts
#' join the covariates, additively whatever `coding` is, and the null model is fitted again.
#' Samples without a call for one of them are left out, and dosages are used however small. A
#' variant that is not found, does not vary, or is missing too often is an error.
#'
#' @param genotypes A matrix or sparse matrix with samples in rows, the paths of genotype files, or
#'   anything else that [rv_genotypes()] takes.
#' @param null An `rv_null` from [rv_null()]. For several traits, an `rv_nulls` from [rv_nulls()]
#'   or a named list of models.
#' @param sets A named list of variants, a data frame, the path of a table or of another tool's set
#'   file, [rv_windows()], [rv_single_variants()], or anything else that [rv_sets()] takes.
#' @param tests A character vector of test names (see [rv_catalog()]), a test with options such as
#'   [rv_aspu()], or a list of both. A name in the list relabels its test.
#' @param method A string: how to compute p-values. See [rv_methods].
#' @param resamples `NULL` to draw until each p-value is known well enough, or a whole number up to
#'   1e10 for exactly that many draws.
#' @param max_maf A vector of numbers from 0 to 0.5, and perhaps `"singleton"`. Each set is tested
#'   at each cut-off, on the variants whose minor allele frequency is at most that: in the analysed
#'   samples, or in the `frequencies` of [rv_sets()]. `"singleton"`, or 0 as the result shows it,
#'   takes the variants with one copy of the minor allele in the analysed samples (dosages that add
#'   up to less than 1.5).
#' @param masks `NULL`, a named list of character vectors or one-sided formulas, or the path (one
#'   string) of a file with a name and its comma-joined classes on each line. Each set is then
#'   tested under each mask, on the variants that have one of its classes (see the annotations in
#'   [rv_sets()]) or that satisfy its formula.
#' @param seed `NULL` or a whole number. `NULL` takes one number from R's generator, so that
#'   [set.seed()] makes a run repeatable. A number leaves R's generator as it was.
#' @param threads `NULL` or a whole number from 1 to 1,024. `NULL` takes
#'   `getOption("rarescore.threads", 2)`.
#' @param ... Must be empty.
#' @param condition `NULL`, or the variants to adjust for: a character vector of IDs or names like
#'   `1:100:A:G`, or a numeric vector of a matrix's column numbers.
#' @param components `TRUE` or `FALSE`: whether an adaptive test is followed by a row for each of
#'   its members, named in a column `component`.
#' @param control An `rv_control`: the list of settings from [rv_control()].
#' @param checkpoint `NULL`, or the path (one string) of a folder in which finished work is kept, so
#'   that the same call can go on after it was killed. See [rv_large_scans].
#' @param BPPARAM `NULL`, or a back end of BiocParallel over whose workers the sets are spread, each
#'   with `threads` threads. See [rv_large_scans].
#' @param output `NULL`, or the path (one string) of a folder that gets a result file for each
#'   trait, as [rv_write()] writes it. A file that has the same name is replaced.
#' @return With `output`, the files' paths, named by their traits. Otherwise a data frame of class
#'   `rv_result`, with a row for every set, mask, cut-off and test, in the order asked.
#'
#' | Column | Meaning |
#' |---|---|
#' | `trait` | the model's name, if `null` is a list |
#' | `set`, `chrom`, `start`, `end` | the set, and its place where that is known |
#' | `mask`, `max_maf`, `test` | what was asked |
#' | `n_variants`, `n_carriers`, `mac` | the variants tested, their carriers and minor alleles |
#' | `statistic` | z for a sum of scores, the smallest p-value of an adaptive test; see each test |
#' | `p_value` | the chance of a statistic at least as extreme; never 0 |
#' | `log10_p` | its logarithm, which holds on where `p_value` stops at 2.2e-308 |
#' | `p_mid` | the mid-p-value, in which ties count half |
#' | `map` | the smallest p-value that the set could give, where that is known exactly |
#' | `p_error`, `resamples` | the Monte Carlo standard error of `p_value`, and the draws used |
#' | `method` | what produced the p-value |
#' | `best` | the winning member of an adaptive test |
#' | `beta`, `beta_se` | a burden test's effect, its largest weight scaled to 1 ([rv_designs]) |
#' | `status` | `"ok"`, or one of the reasons below |
#' | `quality_p`, `quality_bias` | whether missing calls go with the trait; see [rv_data_quality] |
#'
#' | Status | Meaning |
#' |---|---|
#' | `"no_variants"` | no variant of the set has a carrier, passes the filters and has a weight |
#' | `"no_variance"` | the statistic cannot vary: the covariates explain it |
#' | `"too_large"` | the set is beyond the method's limit, or `max_set_variants` |
#' | `"upper_bound"` | there is a p-value, and it is at most the one given |
#'
#' A p-value is an upper bound if it lies below `smallest_p` of [rv_control()], or if it was counted
#' and no draw was as extreme as the data.
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' hits <- rv_scan(rv_example("exome.vcf.gz"), null, sets = rv_example("genes.tsv"), seed = 1)
#' hits
#'
#' # One set, from a matrix whose rows pair with those of the data
#' set.seed(1)
#' g <- matrix(rbinom(1000 * 15, 2, 0.005), 1000)
#' people <- data.frame(age = rnorm(1000), y = rbinom(1000, 1, plogis(rowSums(g) - 1)))
#' rv_test(g, rv_null(y ~ age, people), tests = c("burden", "skat", "aspu"))
#' @order 1
#' @export
rv_scan <- function(genotypes, null, sets, tests = c("aspu", "skato"), method = "auto",
                    resamples = NULL, max_maf = 0.01, masks = NULL, seed = NULL, threads = NULL,
                    ..., condition = NULL, components = FALSE, control = rv_control(),
                    checkpoint = NULL, BPPARAM = NULL, # nolint: object_name_linter.
                    output = NULL) {
  check_dots_empty(...)
  check_workers(BPPARAM)
  checkpoint <- open_checkpoint(checkpoint)
  if (is.null(seed)) seed <- checkpoint$manifest$seed
  condition <- as_condition(condition)
  masks <- as_masks(masks)
  if (inherits(null, "rv_nulls")) {
    settings <- shared_settings(
      tests, method, resamples, max_maf, seed, threads, components, control
    )
    paths <- output_paths(output, names(null))
    return(run_phenome(
      rv_genotypes(genotypes), null, rv_sets(sets), settings, masks, condition, checkpoint, BPPARAM,
      paths
    ))
  }
  nulls <- as_nulls(null)
  settings <- trait_settings(
    nulls, tests, method, resamples, max_maf, seed, threads, components, control
  )
  paths <- output_paths(output, names(nulls) %||% nulls[[1]]$trait_name)
  result <- run_scan(
    rv_genotypes(genotypes), nulls, rv_sets(sets), settings, masks, condition, checkpoint, BPPARAM
  )
  if (is.null(paths)) result else write_traits(result, paths)
}
