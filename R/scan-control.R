#' Rarely changed settings
#'
#' Pass the result as `control` to [rv_test()] and [rv_scan()].
#'
#' @section Collapsing the rarest variants:
#' With `collapse = 10`, the variants with at most 10 copies of the counted allele in the analysed
#' samples become one column, as in SAIGE-GENE+. It is 1 for a sample that carries any of them, and
#' 0 otherwise. Each set, mask and cut-off has its own such column, even if one variant makes it.
#' `n_variants`, `n_carriers` and `mac` still describe the variants before they were merged.
#'
#' * Variants are chosen first, and merged afterwards. A test, or a member of an omnibus, merges
#'   only those that pass its own mask and `max_maf` (1% for T1) and have a weight above 0. No
#'   cut-off is applied to the merged column.
#' * The column's frequency is its sum over twice the number of samples, also on chromosome X and
#'   with outside `frequencies`. Weights that come from a frequency use it, and so do the thresholds
#'   of VT and the frequency groups of CMC, aSumC and [rv_chisq()].
#' * With weights of your own, the column has the largest of its variants' weights. With labelled
#'   `groups`, each group has a column of its own.
#' * With dosages, the column has a sample's largest dosage, up to 1. A missing call makes no
#'   carrier, whatever `impute` is. A male carrier on X counts as 1, whatever `male_coding` is.
#' * With `coding = "recessive"`, the column says whether a sample is homozygous for any of the
#'   variants. With `"genotypic"` there are both columns.
#' * [rv_adjust()] and [rv_power()] collapse in every repeat. The variants of `condition` are never
#'   merged.
#'
#' @section Two hits:
#' With `coding = "two_hit"`, a set becomes one column. It is 1 for a sample with two or more minor
#' alleles anywhere in the set, and 0 otherwise. Phase is not used, so two variants on one haplotype
#' count too, although they leave the other copy of the gene whole. Where two variants nearly always
#' occur together, keep only one of them.
#'
#' * Variants are chosen first. Each mask, cut-off, test and member of an omnibus counts the alleles
#'   of its own variants.
#' * A weight only chooses: a variant counts if its weight is above 0. The column's weight is 1, so
#'   `beta` compares the samples that have two hits with all others. `groups` and `collapse` do
#'   nothing.
#' * With one column there is little for tests to differ in, and `"burden"` is enough. To compare
#'   cut-offs or masks, use [rv_omnibus()]: VT sees only the column.
#' * `n_carriers` counts the samples with two hits. `n_variants` and `mac` describe the variants.
#'   A set in which no one has two hits has the status `"no_variants"`.
#' * With dosages, the column is their sum less 1, kept between 0 and 1. A missing call is no hit,
#'   whatever `impute` is.
#' * A male's one allele on X or Y is two hits with `male_coding = "0/2"`, and one with `"0/1"`. An
#'   allele on MT is two hits.
#'
#' @section Sex on chromosomes X and Y:
#' Males and females differ in their genotypes there, so a trait that differs between them looks
#' associated. If the sexes are known (see [rv_genotypes()]) and still differ in the trait after the
#' covariates, at the level 0.05, the null model is fitted again with sex, and a message says so.
#' That model tests the sets that have a variant on Y, or on X outside the pseudo-autosomal regions.
#' All other sets keep the model as given.
#'
#' Samples of unknown sex form a third group. If they are over 5% of all, and no covariate has a
#' name such as `sex` or `gender`, there is a warning.
#'
#' @section What the defaults assume of a quantitative trait:
#' * The trait is a straight line in each covariate. If a square that is left out explains 4% of it,
#'   and carriers are commoner at high values, the size at 0.01 is over twice the level.
#'   [rv_null()] warns of such a curve.
#' * Residuals that pass for normal are normal. A skewness of 0.15 usually passes in 2,000 samples.
#'   With ten carriers, a closed form's p-value of 1e-6 is then 1.3 times too small, and one of
#'   1e-10 is 3.4 times. Confirm such a hit with `method = "permutation"`, or use `rank_normal`.
#' * The residual variance is known. In a small study the closed forms are therefore conservative:
#'   a true 1e-6 is given as 3.5 times that with 100 samples, and 1.3 times with 500. A true 1e-10
#'   is 42 and 2.3 times, and 1.2 times with 2,000.
#' * The residuals have one shape once they are standardised: see "Unequal variances" in
#'   [rv_designs]. A detection limit strains that if a covariate moves the share of samples at it.
#'   With 80% there, a covariate that explains 4%, and carriers who are commoner at one end of it,
#'   the size at 0.01 is 0.84 to 1.10 times the level with `rank_normal`.
#'
#' @param impute A string. With `"major"` a missing call is the major homozygote, and makes no
#'   carrier. With `"mean"` it is the variant's mean dosage, and its sample is resampled with the
#'   carriers and counts towards the limits of `"exact"`. Both allow for calls that are missing more
#'   often in one group; see [rv_data_quality].
#' @param max_missing A number from 0 to 1. A variant that is missing in a larger share of the
#'   analysed samples is left out.
#' @param allele A string. `"minor"` counts the minor allele among the analysed samples; `"coded"`
#'   counts the allele as given (ALT, in a file).
#' @param coding A string: `"additive"`, the number of minor alleles; `"dominant"`, whether there is
#'   any; `"recessive"`, whether there are two; or `"genotypic"`, both of those as separate
#'   variants, which gives two degrees of freedom. Frequencies and weights stay those of the
#'   alleles. These code each variant alone, so `"recessive"` misses compound heterozygotes, who
#'   have one copy each of two variants. `"two_hit"`, described below, finds them.
#' @param min_dosage A number from 0 to 1. An imputed dosage below it counts as 0, so that only
#'   people with a real chance of holding the allele are carriers. The smaller dosages still count
#'   in the null distribution; see [rv_data_quality].
#' @param relative_error A number from 0.001 to 0.5: the Monte Carlo standard error, as a share of
#'   the p-value, at which adaptive resampling stops.
#' @param max_resamples A whole number from 1,000 to 1e10: the draws after which adaptive counting
#'   hands over to the far-tail estimator.
#' @param smallest_p A number from 1e-300 to 0.001: how far that estimator goes. A smaller p-value
#'   is reported as this number, with the status `"upper_bound"`.
#' @param bootstrap A string, for a binary trait. `"step"` projects the covariates out of each draw
#'   with one Newton step; `"refit"` fits the null model again, at a cost that grows with the
#'   samples.
#' @param permute A string, for a binary trait. `"labels"` permutes cases and controls, each sample
#'   with its own odds; `"residuals"` permutes the residuals, as Pan et al. (2014) do, which is not
#'   valid where covariates change the risk.
#' @param stopping A string, for `resamples = NULL`. `"error"` draws until `relative_error` is
#'   reached. `"step_up"` is the rule of Pan et al. (2014): 1,000 draws, and ten times as many while
#'   the p-value is below 5 / draws, up to `max_resamples` and with no far tail.
#' @param allow_invalid `TRUE` or `FALSE`: whether to allow the asymptotic p-values that the papers
#'   study and show to be far too small. [rv_catalog()] lists them.
#' @param max_matrix_variants A whole number up to 20,000: the most variants for a method that needs
#'   their covariance matrix. A larger set gets the status `"too_large"`.
#' @param male_coding A string: a male's genotype where chromosome X is haploid. With `"0/2"` a
#'   carrier counts as a homozygous female does, as X inactivation suggests; with `"0/1"`, as a
#'   heterozygous one. Frequencies and allele counts are the same for both. See [rv_genotypes()].
#' @param max_set_variants A whole number up to 1e8: the most variants that a set may hold in the
#'   genotypes, before any filter. A larger set is not loaded, and gets the status `"too_large"`.
#' @param collapse A whole number from 0 to 1e9: variants with at most this many copies are merged
#'   into one column, as described below. 0 merges none.
#' @return A list of class `rv_control`.
#' @references
#' Zhou W, Bi W, Zhao Z, et al. (2022). SAIGE-GENE+ improves the efficiency and accuracy of
#' set-based rare variant association tests. *Nat Genet* 54, 1466-1469.
#' @seealso [rv_methods]
#' @examples
#' rv_control(impute = "mean", relative_error = 0.02)
#' @export
rv_control <- function(impute = "major", max_missing = 0.15, allele = "minor", coding = "additive",
                       min_dosage = 0.2, relative_error = 0.1, max_resamples = 1e6,
                       smallest_p = 1e-20, bootstrap = "step", permute = "labels",
                       stopping = "error", allow_invalid = FALSE, max_matrix_variants = 5000,
                       male_coding = "0/2", max_set_variants = 1e6, collapse = 0) {
  structure(
    list(
      impute = check_choice(impute, c("major", "mean")),
      max_missing = check_number(max_missing, 0, 1),
      allele = check_choice(allele, c("minor", "coded")),
      coding = check_choice(coding, c("additive", "dominant", "recessive", "genotypic", "two_hit")),
      min_dosage = check_number(min_dosage, 0, 1),
      relative_error = check_number(relative_error, 0.001, 0.5),
      max_resamples = check_number(max_resamples, 1000, most_draws, whole = TRUE),
      smallest_p = check_number(smallest_p, 1e-300, 0.001),
      bootstrap = check_choice(bootstrap, c("step", "refit")),
      permute = check_choice(permute, c("labels", "residuals")),
      stopping = check_choice(stopping, c("error", "step_up")),
      allow_invalid = check_flag(allow_invalid),
      max_matrix_variants = check_number(max_matrix_variants, 1, 20000, whole = TRUE),
      male_coding = check_choice(male_coding, c("0/2", "0/1")),
      max_set_variants = check_number(max_set_variants, 1, 1e8, whole = TRUE),
      collapse = check_number(collapse, 0, 1e9, whole = TRUE)
    ),
    class = "rv_control"
  )
}

# One that an earlier release saved gets the defaults of the settings that were added since.
check_control <- function(control) {
  if (!inherits(control, "rv_control")) refuse_argument(control, "control", "made by rv_control()")
  absent <- setdiff(names(formals(rv_control)), names(control))
  if (length(absent) > 0) control[absent] <- rv_control()[absent]
  control
}

#' @export
print.rv_control <- function(x, ...) {
  cat("<rv_control>\n", sprintf("%s: %s\n", names(x), vapply(x, format, "")), sep = "")
  invisible(x)
}
