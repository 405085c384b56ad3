#' Find the variants that drive a set
#'
#' Lists a set's variants, ranks them as Pan et al. (2014) do, and tests the set without each.
#' To follow up a row of a scan, give the scan's arguments and the row's `set`, `mask` and
#' `max_maf`.
#'
#' The best power is the finite one of `gamma` whose SPU test has the smallest p-value; of several
#' that tie, the first. A variant with the score \eqn{U_r} contributes
#' \eqn{|U_r|^\gamma / \sum_j |U_j|^\gamma}. The largest contributions are selected until they add
#' up to `alpha1`, with any that tie with the last.
#'
#' This ranks variants for follow-up, and controls no error rate. With few carriers, `z` is far from
#' normal: [rv_single_variants()] gives a p-value for each variant.
#'
#' The set is tested once more for each variant. Where its p-value is tiny, each of those tests goes
#' into the far tail; a number for `resamples` bounds the time.
#'
#' With `collapse` in [rv_control()], the variants are still listed, scored and ranked one by one.
#' The best power and `p_set` are those of the collapsed set, and for `p_without` the other variants
#' are collapsed anew.
#'
#' @param null An `rv_null`: one model from [rv_null()].
#' @param sets `NULL` for one set of every variant in `genotypes`; or a named list, a table, a path
#'   or anything else that [rv_sets()] takes.
#' @param set `NULL` or a string: the name of one of `sets`, needed if there are several.
#' @param gamma A numeric vector of aSPU's powers: whole numbers from 1 to 64, and perhaps `Inf`.
#' @param alpha1 A number above 0 and at most 1: the share of the contributions to select.
#' @param max_maf A number from 0 to 0.5, the largest minor allele frequency, or `"singleton"`. The
#'   default is that of [rv_test()] without `sets`, and that of [rv_scan()] with them.
#' @param masks `NULL`, a named list of character vectors or one-sided formulas, or the path (one
#'   string) of a file of masks, as in [rv_scan()]. Only the variants of one mask are then listed
#'   and tested.
#' @param mask `NULL` or a string: the name of one of `masks`, needed if there are several.
#' @inheritParams rv_scan
#' @return A data frame of class `rv_variants`, with a row for each variant that is tested, largest
#'   contribution first.
#'
#' | Column | Meaning |
#' |---|---|
#' | `set`, `variant` | their names; a variant without one has its column number |
#' | `chrom`, `pos`, `ref`, `alt` | the variant's place and alleles, where known |
#' | `maf`, `n_carriers`, `mac` | the counted allele's frequency, carriers and copies |
#' | `mac_cases`, `mac_controls` | its copies in each group, for a binary trait |
#' | `score`, `z` | the score, and the score over its standard deviation |
#' | `gamma` | the set's best finite power |
#' | `contribution`, `selected` | the variant's share at that power, and whether it is in the top |
#' | `p_set`, `status_set` | aSPU's p-value and status for the whole set, as in [rv_test()] |
#' | `p_without`, `status_without` | the same without this variant |
#' @inherit rv_spu references
#' @seealso [plot.rv_variants()]
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' rv_variants(
#'   rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), "GENE158",
#'   resamples = 9999, seed = 1
#' )
#' @export
rv_variants <- function(genotypes, null, sets = NULL, set = NULL, method = "auto", resamples = NULL,
                        max_maf = if (is.null(sets)) 0.5 else 0.01, masks = NULL, mask = NULL,
                        seed = NULL, threads = NULL, ..., gamma = c(1:8, Inf), alpha1 = 0.8,
                        condition = NULL, control = rv_control()) {
  check_dots_empty(...)
  null <- check_null(null)
  check_control(control)
  max_maf <- as_cutoffs(max_maf, single = TRUE)
  if (is.numeric(gamma) && !any(is.finite(gamma))) {
    refuse_argument(gamma, "gamma", "powers of which at least one is finite")
  }
  check_share(alpha1)
  check_choice(control$coding, "additive", name = "control$coding")
  options <- list(
    tests = rv_aspu(gamma), method = method, resamples = resamples, max_maf = max_maf,
    seed = as_seed(seed), threads = as_threads(threads), control = control
  )
  check_method(method, resamples, as_tests(options$tests), null, control)
  condition <- as_condition(condition)
  mask <- one_mask(masks, mask)
  sets <- one_set(sets, set)
  genotypes <- rv_genotypes(genotypes)
  matched <- match_conditioned(list(null), genotypes, condition, control, options$threads)[[1]]
  held <- hold_variants(genotypes, sets, matched$rows, max_maf, control, options$threads, mask)
  usable <- usable_variants(held, options, genotypes)
  name <- if (is.null(sets)) "all" else sets$names
  matched <- match_for_set(matched, genotypes, held, usable, name)
  # The cut-off has done its work, perhaps on frequencies that the held genotypes do not have.
  options$max_maf <- 0.5
  analysed <- held$dosages[matched$rows, usable, drop = FALSE]
  analysed@x[which(analysed@x < control$min_dosage & analysed@x < 1)] <- 0
  # Where IDs pair the samples, the unanalysed ones would be reported a second time.
  rows <- if (is.null(matched$null$ids)) TRUE else matched$rows
  tested <- held_genotypes(held, genotypes, rows, usable)

  whole <- do.call(rv_test, c(list(tested, matched$null, components = TRUE), options))
  without <- leave_each_out(tested, matched$null, options)
  shares <- allele_shares(analysed, are_male(genotypes, matched$rows), held$ploidy[usable])
  scores <- variant_scores(analysed, matched$null, control$impute, shares, control$male_coding)
  if (is_coupled(matched$null)) {
    scores$z <- coupled_z(tested, matched$null, options)
  }
  power <- best_finite_power(whole, unique(gamma))
  contribution <- power_shares(scores$score, power)

  table <- data.frame(
    set = name, variant = variant_labels(held$sites)[usable],
    take_rows(held$sites[c("chrom", "pos", "ref", "alt")], usable),
    take_rows(held$counts[c("maf", "n_carriers", "mac")], usable), scores,
    gamma = power, contribution = contribution, selected = in_top_share(contribution, alpha1),
    p_set = whole$p_value[1], status_set = whole$status[1],
    p_without = without$p_value, status_without = without$status
  )
  structure(take_rows(table, order(-contribution)), class = c("rv_variants", "data.frame"))
}

# The model under which a scan tests the set. It stays the same as each variant is left out.
match_for_set <- function(matched, genotypes, held, usable, name) {
  predictions <- matched$null$predictions
  around_fit <- identity
  if (!is.null(predictions)) {
    column <- columns_of_sets(
      predictions, held$chroms, rep(1L, length(held$chroms)), name, held$human
    )
    matched <- match_predicted(matched, column, genotypes)
    around_fit <- without_remarks
  }
  is_sexed <- any(goes_by_sex(held$ploidy[usable]))
  (if (is_sexed) match_by_sex(matched, genotypes, around_fit)) %||% matched
}

usable_variants <- function(held, options, genotypes) {
  dropped <- dropped_variant_lines(held$counts$status, c(options["max_maf"], options$control))
  usable <- which(held$counts$status == 0)
  if (length(usable) == 0) {
    abort(
      "The set has no variant to test.", dropped, "Check the set, `max_maf`, `masks` and `control`."
    )
  }
  notes <- c(
    dropped, male_het_line(sum(held$counts$male_hets)),
    removal_lines(held$removed, genotypes$options)
  )
  if (!is.null(notes)) inform(notes)
  usable
}

leave_each_out <- function(genotypes, null, options) {
  columns <- seq_len(nrow(genotypes$sites))
  if (length(columns) == 1) {
    return(list(p_value = NA_real_, status = "no_variants"))
  }
  sets <- stats::setNames(lapply(columns, function(column) columns[-column]), columns)
  scan_quietly(genotypes, null, sets, options)
}

# Each variant's z where samples depend on one another, which only the engine allows for.
coupled_z <- function(genotypes, null, options) {
  options[c("tests", "method")] <- list("sum", "asymptotic")
  options$control$collapse <- 0
  scan_quietly(genotypes, null, rv_single_variants(), options)$statistic
}

# The test of the whole set has already given the same messages and warnings.
scan_quietly <- function(genotypes, null, sets, options) {
  withCallingHandlers(
    do.call(rv_scan, c(list(genotypes, null, sets), options)),
    rarescore_message = function(condition) invokeRestart("muffleMessage"),
    rarescore_warning = function(condition) invokeRestart("muffleWarning")
  )
}
