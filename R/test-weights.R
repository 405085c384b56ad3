# The weight of each variant in a test.

weight_rules <- list(
  flat = function(variants) rep(1, length(variants$maf)),
  beta = function(variants) stats::dbeta(variants$maf, 1, 25),
  fp = function(variants) {
    frequency <- (variants$mac + 1) / (2 * variants$called + 2)
    1 / sqrt(frequency * (1 - frequency))
  }
)

check_weights <- function(weights) {
  if (!is_string(weights) && !is.function(weights) && !(is.numeric(weights) && length(weights) > 0)) {
    refuse_argument(
      weights, "weights",
      "\"flat\", \"beta\", \"fp\", a function of the frequency, a vector or a column of the sets"
    )
  }
  if (is.numeric(weights)) check_weight_values(weights, "`weights` holds")
  weights
}

check_weight_values <- function(values, source) {
  bad <- !is.finite(values) | values < 0
  if (!is.numeric(values) || any(bad)) {
    abort(
      sprintf("%s %s.", source, some_of(unique(values[bad | !is.numeric(values)]))),
      "A weight must be a finite number, 0 or more."
    )
  }
  as.double(values)
}

# Returns a function that gives the weights of `variants`: rows of the sets' members with their
# `member` (row), `unit` (set and cut-off), `maf`, `mac` and `called`. Whatever can be checked before
# the work starts is checked here.
bind_weights <- function(weights, source, sets) {
  if (is.function(weights)) {
    return(function(variants) weights_by_function(weights, variants))
  }
  if (is.character(weights) && weights %in% names(weight_rules)) {
    return(weight_rules[[weights]])
  }
  values <- if (is.character(weights)) {
    weights_from_column(weights, source, sets)
  } else {
    weights_from_vector(weights, source)
  }
  function(variants) values[variants$member]
}

# The function sees one set at a time, since it may scale by the set's own total.
weights_by_function <- function(weights, variants) {
  by_set <- lapply(split(variants$maf, variants$unit), function(maf) {
    values <- weights(maf)
    if (length(values) != length(maf)) {
      abort(
        sprintf(
          "The weight function gave %s for %s.", count_of(length(values), "value"),
          count_of(length(maf), "variant")
        ),
        "It must take a vector of frequencies and return one weight for each."
      )
    }
    check_weight_values(values, "The weight function gave")
  })
  as.double(unlist(by_set, use.names = FALSE))
}

weights_from_column <- function(column, source, sets) {
  if (!column %in% names(sets$table)) {
    abort(
      sprintf("`weights` is \"%s\", which is neither a rule nor a column of the sets.", column),
      sprintf("Use one of %s.", some_of(c(names(weight_rules), names(sets$table)), 20))
    )
  }
  values <- sets$table[[column]][source$members$entry]
  check_weight_values(values, sprintf("The column \"%s\" of the sets holds", column))
}

weights_from_vector <- function(weights, source) {
  sites <- source$sites[source$members$site, , drop = FALSE]
  if (!is.null(names(weights)) && !all(is.na(sites$id))) {
    place <- match(sites$id, names(weights))
    positions <- paste(sites$chrom, sites$pos, sites$ref, sites$alt, sep = ":")
    place[is.na(place)] <- match(positions[is.na(place)], names(weights))
    if (anyNA(place)) {
      unnamed <- ifelse(is.na(sites$id) | sites$id == ".", positions, sites$id)[is.na(place)]
      abort(
        sprintf("`weights` has no value for %s.", some_of(unique(unnamed))),
        "Name a weight for every variant of the sets."
      )
    }
    return(as.double(weights[place]))
  }
  if (!isTRUE(length(weights) == source$n_in_source)) {
    abort(
      sprintf("`weights` has %s and no names.", count_of(length(weights), "value")),
      "Give one for each column of a genotype matrix, or name them by variant."
    )
  }
  as.double(weights[sites$column])
}
