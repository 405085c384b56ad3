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
  is_vector <- is.numeric(weights) && length(weights) > 0
  if (!is_string(weights) && !is.function(weights) && !is_vector) {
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
# `member` (row), `unit` (set and cut-off), `maf`, `minor` (the minor allele's frequency), `mac` and
# `called`. Whatever can be checked before the work starts is checked here.
bind_weights <- function(weights, source, sets) {
  if (is.function(weights)) {
    return(function(variants) weights_by_function(weights, variants))
  }
  if (is.character(weights) && weights %in% names(weight_rules)) {
    return(weight_rules[[weights]])
  }
  values <- member_values(weights, "weights", source, sets, rules = names(weight_rules))
  values <- check_weight_values(values, "The weights hold")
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
