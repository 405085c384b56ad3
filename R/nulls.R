#' Fit the null models of many traits
#'
#' Fits each of many traits to the same covariates, as [rv_null()] would, and holds the models
#' compactly for [rv_scan()]. The covariates, IDs and relatives are held once, and a trait keeps
#' little more than its values and coefficients.
#'
#' Traits may differ in type and in who is missing, and are read as [rv_null()] describes. A
#' covariate that is constant in a trait's samples, as sex is in a disease of one sex, is left out
#' of that model. A trait that cannot be fitted is left out with a warning, and stops no other.
#'
#' Each kind of message or warning is given once, with the number of traits that it concerns.
#' `summary()` has those of every trait, and the reason for each that was left out.
#'
#' @section As a list:
#' The result acts as a named list of `rv_null` models that cannot be assigned to. `nulls$height`
#' and `nulls[["height"]]` build that trait's full model, and `nulls[1:10]` keeps some traits in the
#' compact form. `as.list()` and `lapply()` build all the models at once, so for many traits of a
#' large cohort, loop over `names(nulls)`.
#'
#' @param covariates A one-sided formula, such as `~ age + sex`: the right side of the formula of
#'   [rv_null()], without a dot.
#' @param data A data frame, a character vector with the paths of one or more files, or a
#'   `SummarizedExperiment`, as in [rv_null()].
#' @param traits `NULL` for every column that is not an ID, a covariate or in `variance`; a
#'   character vector of columns; or a list of columns and one-sided formulas, such as
#'   `list(onset = ~ Surv(time, event), "height")`. Names, where given, name the traits.
#' @param ... Must be empty.
#' @param family `NULL` to let each trait decide; one family, as in [rv_null()], for all traits; or
#'   a character vector or list of families, named by the traits that they are for.
#' @param id,kinship As in [rv_null()].
#' @param rank_normal,variance As in [rv_null()], for those traits that are quantitative.
#' @param ties A string, `"efron"` or `"breslow"`: how the Cox models treat tied events.
#' @param predictions `NULL`, or a string: the path of regenie's `_pred.list`. A trait's file is
#'   read again whenever its model is built, so it must stay in place, unchanged. A trait that the
#'   list lacks, a count and an ordered trait are fitted without predictions, with a warning.
#' @return An object of class `rv_nulls`, which can be saved with [saveRDS()]. Its `summary()` is a
#'   data frame with a row for each trait that was asked for: `trait`, `family`, `n` (the rows of
#'   the data that it uses), `n_cases` (cases or events), `failure` (why it was left out, or `NA`)
#'   and `remarks`.
#' @examples
#' nulls <- rv_nulls(~ sex + PC1 + PC2, rv_example("phenotypes.tsv"), traits = c("case", "age"))
#' nulls
#' nulls$case
#' summary(nulls)[1:4]
#' @export
rv_nulls <- function(covariates, data, traits = NULL, ..., family = NULL, id = NULL, kinship = NULL,
                     rank_normal = FALSE, ties = "efron", predictions = NULL, variance = NULL) {
  check_dots_empty(...)
  check_covariates(covariates)
  if (!is.null(id)) check_string(id)
  options <- list(
    rank_normal = check_flag(rank_normal), ties = check_choice(ties, c("efron", "breslow"))
  )
  check_kinship_argument(kinship)
  any_quantitative <- list(family = "gaussian", trait_name = "")
  if (!is.null(variance)) check_variance_formula(variance, any_quantitative)
  traits <- trait_formulas(traits)
  reading <- list(from_file = is.character(data), predictions = prediction_listing(predictions))

  explaining <- c(all.vars(covariates), all.vars(variance))
  used <- c(explaining, if (is.null(traits)) "." else formula_columns(traits))
  data <- with_few_remarks(null_data(data, id, used))
  id <- id_column(data, id)
  traits <- traits %||% trait_formulas(other_columns(data, id, explaining))
  check_trait_columns(traits, data)
  families <- families_by_trait(family, names(traits))
  shared <- c(shared_design(covariates, data, id, kinship, variance), options)

  # Each column is let go once it is packed, so that a wide file is not held twice.
  reading$discrete <- attr(data, "discrete")
  reading$row_count <- nrow(data)
  reading$columns <- list2env(as.list(data)[intersect(formula_columns(traits), names(data))])
  rm(data)
  new_nulls(fit_traits(traits, families, shared, reading), shared)
}

nulls_format_version <- 1L

# The object is the list of the traits' records (see fit_trait()). Its attributes are the `shared`
# design, the records of the traits that `failed`, and the format's `version`.
new_nulls <- function(records, shared) {
  has_failed <- vapply(records, function(record) !is.null(record$failure), NA)
  report_over_traits(lapply(records[!has_failed], `[[`, "remarks"))
  failures <- lapply(records[has_failed], function(record) {
    list(list(text = paste("It is left out.", record$failure), is_warning = TRUE))
  })
  if (all(has_failed)) {
    abort(
      "No trait could be fitted.",
      sprintf("Trait %s: %s", some_of(names(records)[1]), records[[1]]$failure)
    )
  }
  report_over_traits(failures)
  structure(
    records[!has_failed],
    shared = shared, failed = records[has_failed], version = nulls_format_version,
    class = "rv_nulls"
  )
}

shared_part <- function(nulls) {
  if (!isTRUE(attr(nulls, "version") <= nulls_format_version)) {
    abort(
      "These null models were saved by a later rarescore.", "Update the package, or fit them again."
    )
  }
  attr(nulls, "shared")
}

trait_records <- function(nulls) .subset(nulls, seq_along(nulls))

trait_families <- function(nulls) vapply(trait_records(nulls), `[[`, "", "family")

# Plain data that identifies the models, whatever the order of the data's rows.
nulls_fingerprint <- function(nulls) {
  shared <- shared_part(nulls)
  parts <- shared[c("x", "offset", "ids", "kinship", "rank_normal", "ties")]
  by_row <- lapply(shared[c("frame", "grouping")], lapply, as.vector)
  variance <- lapply(shared$variance_frame[shared$rows, -1, drop = FALSE], as.vector)
  traits <- lapply(trait_records(nulls), function(record) {
    fingerprint(list(record[c("formula", "family", "y", "follow_up")], record$predictions$stamp))
  })
  position <- if (is.null(shared$ids)) shared$rows
  common <- fingerprint(list(parts, by_row, variance, position, shared$has_variance))
  list(names(nulls), common, traits)
}
