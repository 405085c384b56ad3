# An rv_nulls as a named list of models.

# The places of the traits that `index` picks.
trait_places <- function(nulls, index) {
  if (is.factor(index)) index <- as.character(index)
  places <- stats::setNames(seq_along(nulls), names(nulls))[index]
  if (anyNA(places)) {
    absent <- if (is.character(index)) index[is.na(places)]
    failure <- if (length(absent) > 0) attr(nulls, "failed")[[absent[1]]]$failure
    if (!is.null(failure)) abort(sprintf("The trait %s was left out.", some_of(absent[1])), failure)
    sought <- if (is.null(absent)) "such trait" else paste("trait", some_of(absent))
    abort(
      sprintf("There is no %s.", sought),
      sprintf("There are %s: %s.", count_of(length(nulls), "model"), some_of(names(nulls), 10))
    )
  }
  unname(places)
}

#' @export
`[[.rv_nulls` <- function(x, i, ...) {
  place <- trait_places(x, i)
  if (length(place) != 1) refuse_argument(i, "i", "the name or the number of one trait")
  expanded_null(shared_part(x), .subset2(x, place))
}

#' @export
`$.rv_nulls` <- function(x, name) x[[name]]

#' @export
`[.rv_nulls` <- function(x, i, ...) {
  if (missing(i)) {
    return(x)
  }
  places <- trait_places(x, i)
  if (anyDuplicated(places)) {
    twice <- names(x)[places[anyDuplicated(places)]]
    abort(sprintf("The trait %s is chosen twice.", some_of(twice)))
  }
  structure(
    .subset(x, places),
    shared = shared_part(x), failed = list(), version = attr(x, "version"), class = class(x)
  )
}

refuse_assignment <- function() {
  abort(
    "The models of rv_nulls() cannot be assigned to.",
    "Choose traits with `[`, or make a plain list with as.list()."
  )
}

#' @export
`[[<-.rv_nulls` <- function(x, ..., value) refuse_assignment()

#' @export
`[<-.rv_nulls` <- function(x, ..., value) refuse_assignment()

#' @export
`$<-.rv_nulls` <- function(x, name, value) refuse_assignment() # nolint: object_name_linter.

#' @export
as.list.rv_nulls <- function(x, ...) {
  lapply(trait_records(x), expanded_null, shared = shared_part(x))
}

#' @export
print.rv_nulls <- function(x, ...) {
  shared <- shared_part(x)
  families <- trait_families(x)
  by_family <- split(names(x), in_order(families))
  failed <- names(attr(x, "failed"))
  predicted <- sum(vapply(trait_records(x), function(record) !is.null(record$predictions), NA))
  cat(
    sprintf("<rv_nulls> %s ~ %s\n", count_of(length(x), "trait"), deparse1(shared$covariates)),
    sprintf(
      "%s with %s: %s\n", with_commas(lengths(by_family)),
      vapply(names(by_family), function(family) trait_type(family)$description, ""),
      vapply(by_family, some_of, "")
    ),
    if (predicted > 0) sprintf("%s with polygenic predictions\n", with_commas(predicted)),
    if (length(failed) > 0) {
      sprintf("%s left out (see summary()): %s\n", with_commas(length(failed)), some_of(failed))
    },
    sprintf(
      "%s with complete covariates%s, matched by %s\n",
      count_of(length(unique(shared$ids %||% shared$rows)), "sample"),
      if (is.null(shared$kinship)) "" else " and a kinship",
      if (is.null(shared$ids)) "position" else "ID"
    ),
    sep = ""
  )
  invisible(x)
}

#' @export
summary.rv_nulls <- function(object, ...) {
  records <- c(trait_records(object), attr(object, "failed"))
  column <- function(field, absent) {
    vapply(records, function(record) record[[field]] %||% absent, absent, USE.NAMES = FALSE)
  }
  joined <- function(record) paste(vapply(record$remarks, `[[`, "", "text"), collapse = "\n")
  data.frame(
    trait = as.character(names(records)), family = column("family", NA_character_),
    n = column("samples", NA_integer_), n_cases = column("cases", NA_integer_),
    failure = column("failure", NA_character_), remarks = unname(vapply(records, joined, ""))
  )
}
