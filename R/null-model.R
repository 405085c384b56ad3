#' Fit the null model
#'
#' Fits the trait to the covariates, once, for any number of sets: by logistic regression for a
#' binary trait and by linear regression for a quantitative one.
#'
#' @section The trait:
#' A trait with two values is binary. Cases are `1` against `0`, `TRUE`, `2` against `1`, `"case"`
#' against `"control"`, `"affected"` against `"unaffected"`, or else a factor's second level. As in
#' PLINK, -9 beside those numbers is missing, and so is 0 beside 1 and 2. Any other numeric trait is
#' quantitative.
#'
#' @section Samples:
#' Samples are matched to the genotypes by ID, as text. Without IDs, a genotype matrix pairs with the
#' rows of `data` by position, before incomplete rows are dropped, and a genotype file is refused.
#' Where some samples have no genotypes, [rv_test()] and [rv_scan()] fit the model again on those
#' that do, and say so.
#'
#' @param formula A formula, with the trait on the left and the covariates on the right. It may hold
#'   an `offset()`, and must keep its intercept.
#' @param data A data frame, or the path of a delimited text file with a header.
#' @param family `NULL` to let the trait decide; or `"binomial"` or `"gaussian"`, as a string or as
#'   a [family].
#' @param id `NULL` or a string: the column of sample IDs. `NULL` takes `IID` if there is one.
#' @param ... Must be empty.
#' @return An object of class `rv_null`, which can be saved with [saveRDS()]. It has methods for
#'   [print()], [coef()] and [nobs()], and for [fitted()] and [residuals()], which are in the order of
#'   the data and on the scale of the trait.
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' null
#' coef(null)
#' @export
rv_null <- function(formula, data, family = NULL, id = NULL, ...) {
  check_dots_empty(...)
  if (!is.null(id)) check_string(id)
  if (missing(data)) abort("`data` is missing.", "Give a data frame or the path of a file.")
  if (is_string(data)) data <- read_table_file(data, text_columns = as.character(id))
  if (!is.data.frame(data)) refuse_argument(data, "data", "a data frame or the path of a file")
  design <- null_design(formula, as.data.frame(data), family, id)
  # The formula is kept as text: its environment would drag the caller's data into a saved model.
  new_null(fit_null(design), deparse1(formula), nrow(data))
}

null_format_version <- 1L

new_null <- function(fit, formula, data_rows) {
  structure(
    c(fit, list(formula = formula, data_rows = data_rows, version = null_format_version)),
    class = "rv_null"
  )
}

check_null <- function(null) {
  if (!inherits(null, "rv_null")) refuse_argument(null, "null", "a model from rv_null()")
  if (!isTRUE(null$version <= null_format_version)) {
    abort("This null model was saved by a later rarescore.", "Update the package, or fit it again.")
  }
  null
}

describe_samples <- function(null) {
  if (null$binary) {
    paste(count_of(sum(null$y), "case"), "and", count_of(sum(null$y == 0), "control"))
  } else {
    count_of(length(null$y), "sample")
  }
}

#' @export
print.rv_null <- function(x, ...) {
  cat(
    sprintf("<rv_null> %s\n", x$formula),
    sprintf("%s trait: %s\n", if (x$binary) "Binary" else "Quantitative", describe_samples(x)),
    if (!x$binary && !x$normal) "The residuals are not normal, so `auto` will permute them\n",
    sprintf("Samples are matched by %s\n", if (is.null(x$ids)) "position" else "ID"),
    sep = ""
  )
  invisible(x)
}

in_data_order <- function(null, values) {
  names(values) <- if (is.null(null$ids)) null$rows else null$ids
  values[order(null$rows)]
}

#' @export
coef.rv_null <- function(object, ...) object$coefficients

#' @export
nobs.rv_null <- function(object, ...) length(object$y) # nolint: object_name_linter.

#' @export
fitted.rv_null <- function(object, ...) in_data_order(object, object$engine$mean)

#' @export
residuals.rv_null <- function(object, ...) in_data_order(object, object$y - object$engine$mean)
