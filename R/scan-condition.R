# Adds known variants to the covariates of null models.

# NULL, or the variants as one set.
as_condition <- function(condition) {
  if (is.null(condition)) {
    return(NULL)
  }
  if (!are_filled_strings(condition) && !are_column_numbers(condition)) {
    refuse_argument(condition, "condition", "NULL, or variant names or column numbers")
  }
  sets <- rv_sets(list(condition = unique(as.vector(condition))))
  sets$is_condition <- TRUE
  sets
}

# match_samples() for each of `nulls`, with the variants of `condition` among the covariates.
#
# A sample without a call is left out, since a variant in linkage would stand in for the missing
# call and show its effect. Small dosages are kept for the same reason. `as_in_sets` treats both as
# the sets do, which is what a checkpoint of release 0.1.0 knows its scan by.
match_conditioned <- function(nulls, genotypes, condition, control, threads, as_in_sets = FALSE) {
  matches <- map_traits(nulls, function(index) {
    matched <- match_samples(nulls[[index]], genotypes)
    replace(matched, "null", list(settle_unit(matched$null)))
  })
  if (is.null(condition)) {
    return(matches)
  }
  samples <- lapply(matches, `[[`, "rows")
  rule <- if (as_in_sets) variant_rule(control, 0.5) else condition_rule(control)
  source <- open_variants(genotypes, condition, samples, rule, threads)
  on.exit(source$close())
  asked <- asked_conditions(condition, source)
  blocks <- source$read_each(asked$sites)
  map_traits(matches, function(index) {
    match_given(matches[[index]], blocks[[index]], asked$labels, genotypes, control, as_in_sets)
  })
}

# Only mean imputation marks the missing calls, by a negative dosage.
condition_rule <- function(control) {
  replace(variant_rule(control, 0.5), c("impute", "min_dosage"), list("mean", 0))
}

# In the order asked, which unlike that of the file is the same for every format.
asked_conditions <- function(condition, source) {
  members <- take_rows(source$members, order(source$members$entry))
  labels <- if (condition$kind == "columns") {
    paste("column", condition$table$column[members$entry])
  } else {
    condition$table$variant[members$entry]
  }
  list(sites = members$site, labels = labels)
}

match_given <- function(matched, block, labels, genotypes, control, as_in_sets = FALSE) {
  columns <- condition_columns(block, length(matched$rows), labels, control)
  uncalled <- unique(block$sample[block$dosage < 0 & !as_in_sets]) + 1L
  report_condition(block, labels, length(uncalled))
  check_called_vary(matched$null, uncalled, labels[block$missing > 0])
  null <- with_covariates(matched$null, columns, uncalled)
  list(null = null, rows = genotype_rows(null, genotypes))
}

# The variants of `condition`, read once for many traits.
spool_condition <- function(condition, genotypes, samples, settings) {
  rule <- coded_rule(condition_rule(settings))
  source <- open_variants(genotypes, condition, samples, rule, settings$threads)
  on.exit(source$close())
  c(asked_conditions(condition, source), list(
    spool = spool_variants(source, rep(TRUE, nrow(source$sites)), samples),
    about = source[c("ploidy", "twin")]
  ))
}

match_spooled_condition <- function(matched, spooled, genotypes, settings) {
  rule <- condition_rule(settings)
  reader <- read_spool(spooled$spool, spooled$about, genotypes, matched$rows, rule, 1)
  match_given(matched, reader$read(spooled$sites), spooled$labels, genotypes, settings)
}

check_condition_read <- function(status, labels, control) {
  refuse <- function(reason, fault, remedy = "") {
    unread <- status == variant_statuses[[reason]]
    if (any(unread)) {
      abort(
        sprintf("Cannot condition on %s: %s.", some_of(labels[unread], 10), fault),
        sprintf("Leave it out of `condition`%s.", remedy)
      )
    }
  }
  refuse(
    "too_often_missing",
    sprintf("missing in more than `max_missing` = %s of the samples", format(control$max_missing)),
    ", or raise `max_missing` in rv_control()"
  )
  refuse("failed_filter", "it failed its FILTER", ", or see `filter` in rv_genotypes()")
  refuse("no_genotypes", "its record has neither GT nor DS")
  refuse("no_allele", "its ALT is a placeholder, and no allele")
  refuse("carriers_removed", "its carriers' calls were all taken as missing")
}

condition_columns <- function(block, n_samples, labels, control) {
  check_condition_read(block$status, labels, control)
  columns <- matrix(0, n_samples, length(labels), dimnames = list(NULL, labels))
  columns[cbind(block$sample + 1L, rep(seq_along(labels), diff(block$start)))] <- abs(block$dosage)
  # An imputed call must not pass for variation among heterozygotes.
  only_hets <- block$n_carriers + block$missing == n_samples &
    apply(columns, 2, function(column) length(unique(column[column > 0])) == 1)
  constant <- block$status == 1 | only_hets
  if (any(constant)) {
    abort(
      sprintf(
        "Cannot condition on %s: it does not vary among the analysed samples.",
        some_of(labels[constant], 10)
      ),
      "Leave it out of `condition`."
    )
  }
  columns
}

check_called_vary <- function(null, uncalled, labels) {
  left <- null$y[!row_people(null) %in% uncalled]
  if (length(uncalled) > 0 && is_constant_trait(left, null$family)) {
    abort(
      sprintf("Cannot condition on %s: all who have a call have one outcome.", some_of(labels)),
      "Leave it out of `condition`."
    )
  }
}

report_condition <- function(block, labels, n_uncalled) {
  inform(
    sprintf("Refitted the null model with %s as covariates.", some_of(labels, 10)),
    if (n_uncalled > 0) sprintf("Left out %s without a call.", count_of(n_uncalled, "sample")),
    male_het_line(sum(block$male_hets))
  )
}

# `columns` has a row for each person, and the design may have several. The people `left_out` are
# given by those rows.
with_covariates <- function(null, columns, left_out = integer()) {
  design <- subset_design(null, TRUE)
  person <- row_people(design)
  design$x <- cbind(design$x, columns[person, , drop = FALSE])
  refit_null(null, subset_design(design, !person %in% left_out))
}
