# Checks the parts of a design, and what its functions return.

check_study_design <- function(design) {
  if (!inherits(design, "rv_design")) refuse_argument(design, "design", "made by rv_design()")
  design
}

design_sampling <- function(cases, controls, n, binary) {
  if (is.null(cases) == is.null(n) || (!is.null(n) && !is.null(controls))) {
    abort(
      "A design needs one way of sampling.",
      "Give `cases` and `controls` for a case-control study, or `n` for a cohort."
    )
  }
  if (is.null(cases)) {
    return(list(n = check_number(n, 2, 1e7, whole = TRUE), cases = NULL, binary = binary))
  }
  if (!binary) abort("A quantitative trait has no cases.", "Give the size of the cohort as `n`.")
  check_number(cases, 1, 1e7, whole = TRUE)
  check_number(controls, 1, 1e7, whole = TRUE)
  list(n = cases + controls, cases = cases, binary = binary)
}

design_variants <- function(variants, frequency, frequency_range, rho, correlation, pool, pool_of) {
  if (sum(!is.null(frequency), !is.null(frequency_range), !is.null(pool)) != 1) {
    abort(
      "A design needs one source of genotypes.",
      "Give exactly one of `frequency`, `frequency_range` and `pool`."
    )
  }
  check_number(rho, 0, 1)
  check_choice(correlation, c("ar1", "exchangeable"))
  check_choice(pool_of, c("haplotypes", "people"))
  if (!is.null(pool)) {
    if (rho != 0) abort("A `pool` has its own correlations.", "Leave `rho` out.")
    pool <- as_pool(pool, pool_of)
  } else if (!is.null(frequency_range)) {
    frequency <- uniform_frequencies(frequency_range)
  } else if (!is.function(frequency)) {
    check_numbers(frequency, 0, 1)
  }
  if (is.null(variants)) variants <- all_variants(frequency, pool)
  if (!is.function(variants)) check_blocks(variants, pool, "variants")
  list(
    variants = variants, frequency = frequency, rho = rho, correlation = correlation, pool = pool
  )
}

uniform_frequencies <- function(range) {
  if (length(range) != 2 || !are_numbers(range, 0, 1) || range[1] > range[2]) {
    refuse_argument(range, "frequency_range", "two numbers from 0 to 1, the lower one first")
  }
  function(count) stats::runif(count, range[1], range[2])
}

all_variants <- function(frequency, pool) {
  if (is.function(frequency)) {
    abort("The number of variants is not known.", "Give it as `variants`.")
  }
  length(if (is.null(pool)) frequency else pool$frequency)
}

# A block may be empty, so that a loop over the number of neutral variants can start at 0.
check_blocks <- function(blocks, pool, name) {
  if (!is.null(pool)) {
    return(check_number(blocks, 1, length(pool$frequency), whole = TRUE, name = name))
  }
  check_numbers(blocks, 0, 1e6, whole = TRUE, name = name)
  if (sum(blocks) == 0) refuse_argument(blocks, name, "at least one variant in all")
  blocks
}

design_covariates <- function(covariates, covariate_effects) {
  check_effects(covariate_effects, "covariate_effects")
  if (is.null(covariates) && any(covariate_effects != 0)) {
    abort("There are `covariate_effects` but no covariates.", "Give `covariates` too.")
  }
  if (!is.null(covariates) && (!is.function(covariates) || length(formals(covariates)) == 0)) {
    refuse_argument(covariates, "covariates", "NULL, or a function of `n` that gives a data frame")
  }
  list(
    covariates = covariates, covariate_effects = covariate_effects,
    covariates_use_alleles = !is.null(covariates) && "alleles" %in% names(formals(covariates))
  )
}

check_covariate_values <- function(values, n) {
  is_finite <- function(column) is_countable(column) && all(is.finite(column))
  is_table <- is.data.frame(values) && nrow(values) == n && ncol(values) > 0
  if (!is_table || !all(vapply(values, is_finite, NA))) {
    refuse_argument(values, "covariates()", "a data frame of finite numbers with `n` rows")
  }
  if (any(names(values) %in% c("y", "IID", "FID"))) {
    abort("A covariate cannot be called y, IID or FID.", "Give it another name in `covariates`.")
  }
  values
}

check_effects <- function(effects, name) {
  if (!is.numeric(effects) || length(effects) == 0 || !all(is.finite(effects))) {
    refuse_argument(effects, name, "finite numbers")
  }
  effects
}

check_hidden <- function(hidden) {
  if (!is.null(hidden) && !identical(hidden, "causal") && !are_numbers(hidden, 1, Inf, TRUE)) {
    refuse_argument(hidden, "hidden", "NULL, \"causal\" or the numbers of variants")
  }
  hidden
}

check_baseline <- function(baseline) {
  if (length(baseline) != 1 || !are_numbers(baseline, 0, 1) || baseline %in% 0:1) {
    refuse_argument(baseline, "baseline", "one risk above 0 and below 1")
  }
  baseline
}

check_variant_counts <- function(design, count) {
  if (is.numeric(design$frequency)) one_for_each(design$frequency, count, "frequency")
  if (is.numeric(design$effects)) one_for_each(design$effects, count, "effects")
  if (is.numeric(design$hidden)) check_numbers(design$hidden, 1, count, TRUE, "hidden")
}

one_for_each <- function(values, count, name, noun = "variant") {
  if (length(values) != 1 && length(values) != count) {
    given <- count_of(length(values), "value")
    abort(
      sprintf("`%s` has %s for %s.", name, given, count_of(count, noun)),
      sprintf("Give one value for all, or one for each %s.", noun)
    )
  }
  rep_len(values, count)
}
