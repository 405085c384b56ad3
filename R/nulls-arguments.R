# The arguments of rv_nulls() that say which traits there are, and of which families.

is_one_sided <- function(x) inherits(x, "formula") && length(x) == 2

check_covariates <- function(covariates) {
  if (!is_one_sided(covariates)) {
    refuse_argument(covariates, "covariates", "a one-sided formula, such as ~ age + sex")
  }
  if ("." %in% all.vars(covariates)) {
    abort("`covariates` cannot have a dot, which would take in the traits.", "Name each covariate.")
  }
  check_terms(covariates)
}

# A one-sided formula for each trait, by name. NULL stays NULL.
trait_formulas <- function(traits) {
  if (is.null(traits)) {
    return(NULL)
  }
  given <- if (inherits(traits, "formula")) list(traits) else traits
  is_trait <- function(trait) is_filled_string(trait) || is_one_sided(trait)
  if (!is.vector(given) || length(given) == 0 || !all(vapply(given, is_trait, NA))) {
    refuse_argument(traits, "traits", "NULL, names of columns, or a list of those and formulas")
  }
  formulas <- lapply(given, function(trait) {
    if (is.character(trait)) stats::as.formula(call("~", as.name(trait)), baseenv()) else trait
  })
  names <- names(given) %||% character(length(given))
  is_unnamed <- names %in% c("", NA)
  names[is_unnamed] <- vapply(formulas[is_unnamed], function(trait) deparse1(trait[[2]]), "")
  if (anyDuplicated(names)) {
    abort(
      sprintf("Several traits have the same name: %s.", some_of(unique(names[duplicated(names)]))),
      "Give each trait once, under a name of its own."
    )
  }
  stats::setNames(formulas, names)
}

formula_columns <- function(formulas) unique(unlist(lapply(formulas, all.vars), use.names = FALSE))

other_columns <- function(data, id, explaining) {
  others <- names(data)[!names(data) %in% c(naming_columns(data, id), plink_id_columns, explaining)]
  if (length(others) == 0) {
    abort("The data have no column but IDs and covariates.", "Add the traits' table to `data`.")
  }
  others
}

# A misspelt name is the caller's slip, and is better heard of before a thousand fits than after.
check_trait_columns <- function(traits, data) {
  absent <- unlist(lapply(traits, function(trait) {
    columns <- setdiff(all.vars(trait), names(data))
    is_unknown <- function(name) is.name(trait[[2]]) || !exists(name, environment(trait))
    Filter(is_unknown, columns)
  }))
  if (length(absent) > 0) {
    abort(
      sprintf("`traits` names columns that the data lack: %s.", some_of(unique(absent), 10)),
      sprintf("The data have %s.", some_of(names(data), 20))
    )
  }
}

# A list with a family's name, or NULL, for each of the `traits`.
families_by_trait <- function(family, traits) {
  if (is.null(names(family)) || inherits(family, "family")) {
    return(rep(list(family_name(family)), length(traits)))
  }
  stray <- names(family)[!names(family) %in% traits | duplicated(names(family))]
  if (length(stray) > 0) {
    abort(
      sprintf("These names of `family` are not traits, or occur twice: %s.", some_of(stray, 10)),
      sprintf("The traits are %s.", some_of(traits, 10))
    )
  }
  unname(lapply(family, family_name)[match(traits, names(family))])
}
