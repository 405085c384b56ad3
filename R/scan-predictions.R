# Tests each set under the polygenic prediction that leaves out its chromosome.
#
# The sets are taken a chromosome at a time. Each chromosome is a job with a fit and a reader of its
# own, since a reader sums the residuals of the missing calls and lists the samples in the fit's
# order. So one fit is held at a time, and the rows are those of the offset given by hand.

# For each of the genotypes' `chroms`, which of the predictions' `values` leaves it out, or 0 if
# none is known to. `human` says whether the genotypes' 23 to 26 were taken for X, Y and MT.
chrom_columns <- function(predictions, chroms, human) {
  if (is_whole_genome(predictions)) {
    return(rep(1L, length(chroms)))
  }
  names <- names(predictions$columns)
  names <- canonical_chroms(names, human && could_be_human(names) && !predictions$last_is_x)
  place <- match(chroms, replace(names, names %in% names[duplicated(names)], ""))
  # regenie files Y with X, and takes no MT. With over 22 autosomes, this X may be one of them.
  if (predictions$last_is_x && (!human || length(names) <= 23)) {
    place[chroms %in% c("X", "Y", "MT")] <- length(names)
  }
  replace(unname(predictions$columns[place]), is.na(place), 0L)
}

# The same for each of `count` sets, whose members are on `chroms`; 0 unless they all agree. Says
# which sets that leaves without predictions.
columns_of_sets <- function(predictions, chroms, set, names, human) {
  own <- chrom_columns(predictions, chroms, human)
  columns <- replace(integer(length(names)), set, own)
  is_torn <- own != columns[set]
  lacking <- own == 0 & !is.na(chroms)
  check_file_reaches(predictions, chroms[lacking])
  without <- function(members, cause) {
    sets <- names[unique(set[members])]
    sprintf(
      "Tested without predictions, as %s: %s (%s).", cause, count_of(length(sets), "set"),
      some_of(sets)
    )
  }
  if (any(own == 0 & is.na(chroms))) {
    warn(
      without(is.na(chroms), "the genotypes give no chromosome"),
      "Give `variants` to rv_genotypes(), with each variant's chromosome and position."
    )
  }
  if (any(lacking)) {
    unknown <- some_of(unique(chroms[lacking]))
    warn(
      without(lacking, sprintf("there are none for chromosome %s", unknown)),
      "If the predictions use no variant there, give any of them a second time under that name."
    )
  }
  is_spanning <- is_torn & !set %in% set[own == 0]
  if (any(is_spanning)) inform(without(is_spanning, "none leaves out all of a set's chromosomes"))
  replace(columns, set[is_torn], 0L)
}

check_file_reaches <- function(predictions, lacking) {
  autosomes <- intersect(lacking, 1:22)
  if (predictions$from_file && !predictions$last_is_x && length(autosomes) > 0) {
    abort(
      sprintf("The file of predictions has no row for chromosome %s.", some_of(autosomes)),
      paste("It is cut short.", copy_loco_again)
    )
  }
}

# For each trait, columns_of_sets() of the `source`'s sets. NULL if no trait has predictions.
scan_columns <- function(matches, source) {
  if (!any_predictions(matches)) {
    return(NULL)
  }
  members <- source$members
  map_traits(matches, function(index) {
    predictions <- matches[[index]]$null$predictions
    if (is.null(predictions)) {
      return(integer(nrow(source$sets)))
    }
    chroms <- source$sites$chrom[members$site]
    columns_of_sets(predictions, chroms, members$set, source$sets$set, source$human)
  })
}

any_predictions <- function(matches) {
  !all(vapply(matches, function(matched) is.null(matched$null$predictions), NA))
}

# As match_samples(), under one of the predictions' `values`, or under none for 0.
match_predicted <- function(matched, column, genotypes) {
  null <- matched$null
  if (column == 0) {
    matched$null$predictions <- NULL
    return(matched)
  }
  refitted <- withCallingHandlers(predicted_null(null, column), rarescore_error = function(error) {
    chrom <- names(which(null$predictions$columns == column))[1]
    abort(sprintf("With the predictions for chromosome %s:", chrom), conditionMessage(error))
  })
  list(null = refitted, rows = genotype_rows(refitted, genotypes))
}

# Gives each trait with predictions the `matched` model from which its fits are made.
with_predicted_traits <- function(traits, matches) {
  for (index in seq_along(traits)) {
    if (!is.null(matches[[index]]$null$predictions)) traits[[index]]$matched <- matches[[index]]
  }
  traits
}

# The `study` for a job whose sets have these `columns`, one for each trait.
predicted_study <- function(study, columns, is_sexed) {
  # The last chromosome's fit is old by now, and only a full collection frees it.
  if (sum(lengths(study$samples)) > 2e4) gc(verbose = FALSE)
  study$traits <- map_traits(study$traits, function(index) {
    trait <- study$traits[[index]]
    if (is.null(trait$matched)) {
      return(trait)
    }
    matched <- match_predicted(trait$matched, columns[[index]], study$genotypes)
    settings <- trait$settings
    check_method(settings$method, NULL, settings$tests, matched$null, settings)
    study$samples[[index]] <<- matched$rows
    sexed <- if (is_sexed) held_remarks(sex_model(matched, study$genotypes, without_remarks))
    list(
      engine = matched$null$engine, settings = settings, memo = new.env(parent = emptyenv()),
      normal = matched$null$normal, by_sex = sexed$value, remarks = sexed$remarks
    )
  })
  study
}

report_remarks <- function(notes) {
  for (remark in unique(do.call(c, lapply(notes, `[[`, "remarks")))) {
    if (remark$is_warning) warn(remark$text) else inform(remark$text)
  }
}
