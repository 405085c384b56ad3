# Adjusts the sets of chromosomes X and Y for sex, where the covariates do not.

goes_by_sex <- function(ploidy) ploidy %in% ploidies[c("X", "Y")]

# The `traits` of scan_trait(). One that needs it gains `by_sex`, from sex_model(). One with
# predictions gains that only with its fit for the chromosome.
with_sex_models <- function(traits, matches, genotypes, ploidy) {
  if (!any(goes_by_sex(ploidy))) {
    return(traits)
  }
  map_traits(traits, function(index) {
    matched <- matches[[index]]
    warn_of_unknown_sexes(matched$null, are_male(genotypes, matched$rows))
    trait <- traits[[index]]
    if (is.null(matched$null$predictions)) trait$by_sex <- sex_model(matched, genotypes)
    trait
  })
}

# NULL, or the `engine` of the model with sex, whether that is `normal`, and each sample's `place`
# in it, since a fit sorts its samples.
sex_model <- function(matched, genotypes, around_fit = identity) {
  adjusted <- match_by_sex(matched, genotypes, around_fit)
  if (!is.null(adjusted)) {
    c(adjusted$null[c("engine", "normal")], list(place = match(matched$rows, adjusted$rows)))
  }
}

# As match_samples(), with sex among the covariates; NULL if that is not needed or cannot be done.
# A model with perturbed residuals has no trait to fit again, and no effect of sex.
match_by_sex <- function(matched, genotypes, around_fit = identity) {
  null <- matched$null
  male <- are_male(genotypes, matched$rows)
  if (isTRUE(null$is_perturbed) || !differs_by_sex(null$engine, male)) {
    return(NULL)
  }
  columns <- cbind(male = male %in% TRUE, "unknown sex" = if (anyNA(male)) is.na(male)) + 0
  adjusted <- null_if_refused(around_fit(with_covariates(null, columns)))
  cause <- sprintf(
    "`%s` differs between the sexes, and the covariates do not account for that.", null$trait_name
  )
  if (is.null(adjusted)) {
    warn(
      cause, "A model with sex could not be fitted, so sets on X and Y may be false hits.",
      "Test each sex on its own there."
    )
    return(NULL)
  }
  inform(cause, "Sets on X and Y are tested with sex added to the null model.")
  list(null = adjusted, rows = genotype_rows(adjusted, genotypes))
}

# The score test of males against females, at the level 0.05. The score is 0 if the covariates or
# the strata hold sex. Dependence is left out of the variance, which need only be rough.
differs_by_sex <- function(engine, male) {
  if (!all(c(TRUE, FALSE) %in% male)) {
    return(FALSE)
  }
  contrast <- replace(male - mean(male, na.rm = TRUE), is.na(male), 0)
  weighted <- engine$law$variance * contrast
  raw <- sum(weighted * contrast)
  variance <- raw - sum((engine$basis %*% weighted)^2)
  sum(contrast * law_residuals(engine$law))^2 > stats::qchisq(0.95, 1) * max(variance, 1e-6 * raw)
}

# Where the genotypes do not give the sexes, only its name can tell that a covariate does.
warn_of_unknown_sexes <- function(null, male) {
  terms <- c(sub("^[^~]*~", "", null$formula), colnames(null$x))
  if (mean(is.na(male)) > 0.05 && !any(grepl("sex|gender|male|wom[ae]n", tolower(terms)))) {
    warn(
      sprintf(
        "Sets on X or Y are tested with no covariate for sex, which is unknown for %s.",
        count_of(sum(is.na(male)), "sample")
      ),
      "If the trait differs between the sexes, those sets may be false hits.",
      "Give `sex` to rv_genotypes(), or add it to the covariates."
    )
  }
}

# Wraps run_tests() or its like, so that a unit with a variant that `is_sexed` gets the model with
# sex. Each model sees the other's units as empty.
run_by_sex <- function(run, is_sexed) {
  force(run)
  function(bound, units, block, trait, show) {
    variants <- units$variants
    sexed <- tabulate(variants$unit[is_sexed[variants$column]], length(units$set)) > 0
    if (!any(sexed)) {
      return(run(bound, units, block, trait, show))
    }
    model <- trait$by_sex
    plain <- run(bound, only_units(units, !sexed), block, trait, function(finished) NULL)
    adjusted <- run(
      with_trust(bound, trait$settings$tests, model$normal), only_units(units, sexed),
      with_samples_at(block, model$place), replace(trait, "engine", model["engine"]), show
    )
    rows <- join_columns(list(
      take_rows(plain$rows, !sexed[plain$rows$set]),
      take_rows(adjusted$rows, sexed[adjusted$rows$set])
    ))
    list(
      rows = take_rows(rows, order(rows$set)), n_carriers = plain$n_carriers + adjusted$n_carriers
    )
  }
}

only_units <- function(units, kept) {
  units$n_variants[!kept] <- 0L
  units$shifts <- lapply(units$shifts, `[`, kept[units$variants$unit])
  units$variants <- take_rows(units$variants, kept[units$variants$unit])
  units
}

# The block with its samples renumbered, and still ascending in each variant.
with_samples_at <- function(block, place) {
  sample <- place[block$sample + 1L] - 1L
  sorted <- order(rep(seq_along(block$start[-1]), diff(block$start)), sample)
  block[c("sample", "dosage")] <- list(sample[sorted], block$dosage[sorted])
  block
}
