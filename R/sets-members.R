# Values that the user gives for the variants of the sets: weights, groups and annotations.

# For each row of the sets' members, a value that the user gave for its variant: as the name of a
# column of the sets, or as a vector. `rules` are the other strings that the argument can be.
member_values <- function(given, name, source, sets, rules = character()) {
  if (is_string(given) && is.null(names(given))) {
    if (!given %in% names(sets$table)) {
      choices <- c(rules, names(sets$table))
      abort(
        sprintf("`%s` is \"%s\", and the sets have no such column.", name, given),
        if (length(choices) > 0) sprintf("It can be %s.", some_of(choices, 20)),
        if (name == "annotation") "To use masks, give `annotations` to rv_sets().",
        if (name == "weights") "It can also be the path of a file of weights, if that exists.",
        "For a genotype matrix it can also be a vector, with a value for each column."
      )
    }
    return(sets$table[[given]][source$members$entry])
  }
  sites <- take_rows(source$sites, source$members$site)
  if (!is.null(names(given)) && !all(is.na(sites$id) & is.na(sites$pos))) {
    return(unname(given[places_by_name(names(given), name, sites)]))
  }
  if (!isTRUE(length(given) == source$n_in_source)) {
    abort(
      sprintf("`%s` has %s and no names.", name, count_of(length(given), "value")),
      "Give one for each column of a genotype matrix, or name them by variant."
    )
  }
  unname(given[sites$column])
}

# For an argument that member_values() will look up.
check_labels <- function(x, name = deparse(substitute(x))) {
  if (length(x) == 0 || !(is.character(x) || is.factor(x))) {
    refuse_argument(x, name, "the name of a column, or a character vector or factor")
  }
  x
}

names_column <- function(given, sets) {
  is_string(given) && is.null(names(given)) && given %in% names(sets$table)
}

places_by_name <- function(names, name, sites) {
  place <- look_up_sites(names, sites)
  if (anyNA(place)) {
    abort(
      sprintf("`%s` has no value for %s.", name, some_of(unique(site_labels(sites)[is.na(place)]))),
      "Name a value for every variant of the sets."
    )
  }
  place
}
