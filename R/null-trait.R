# Decides a trait's family, and codes the trait as numbers.

# A type of trait, by its name as `family`. Each is a list <family>_trait_type in a file trait-*.R:
#
# description  how a sentence names it, such as "a count"
# code         function(trait, name, ...): checks the values, and gives a list with them as `y`
# fit          function(design): the `coefficients`, `fitted` values, `residuals` and `engine`
# place        if it matters, where messages list it
trait_type <- function(family) declared(family, "_trait_type")

# `is_coded` says that a fitted model has read the trait already, so that no value means missing.
code_trait <- function(trait, name, family, is_coded = FALSE) {
  family <- family_name(family)
  if (inherits(trait, "Surv") || identical(family, "cox")) {
    return(c(trait_type("cox")$code(trait, name, family), family = "cox"))
  }
  if (NCOL(trait) > 1) {
    abort(sprintf("The trait `%s` has several columns.", name), "Give one value for each sample.")
  }
  trait <- if (is.factor(trait)) droplevels(trait) else as.vector(trait)
  written <- trait
  if (!is_coded && all(family == "binomial")) trait <- read_codes(trait, name)
  family <- family %||% guess_family(trait, known_values(trait))
  c(trait_type(family)$code(trait, name, written, is_coded), family = family)
}

# The distinct values but NA, in order of appearance. Most traits show them all early, and a look-up
# among a few is much quicker than unique().
known_values <- function(trait) {
  values <- unique(utils::head(trait, 2000))
  if (length(values) > 100 || anyNA(match(trait, values))) values <- unique(trait)
  values[!is.na(values)]
}

# The values of a trait that must be numbers.
trait_numbers <- function(trait, name, family) {
  if (is.character(trait) || is.factor(trait)) {
    abort(
      sprintf("The trait `%s` is not numeric, so it cannot be of the family \"%s\".", name, family),
      "For an ordered trait, use ordered() with the levels in their order."
    )
  }
  as.double(trait)
}

read_codes <- function(trait, name) {
  is_scale <- is.ordered(trait) && nlevels(trait) > 2
  if (is.character(trait) || (is.factor(trait) && !is_scale)) trait <- with_standard_codes(trait)
  if (is.numeric(trait)) without_missing_codes(trait, name) else trait
}

guess_family <- function(trait, values) {
  if (length(values) > 2 && is.ordered(trait)) {
    "ordinal"
  } else if (length(values) > 2 && is.numeric(trait)) {
    "gaussian"
  } else {
    "binomial"
  }
}

family_name <- function(family) {
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  if (inherits(family, "family")) {
    links <- c(binomial = "logit", gaussian = "identity", poisson = "log")
    if (!isTRUE(links[family$family] == family$link)) {
      abort(
        sprintf("The %s family with the %s link is not supported.", family$family, family$link),
        "Use binomial(), gaussian() or poisson(), with their default links.",
        if (grepl("^quasipoisson|^Negative Binomial", family$family)) {
          "For overdispersed counts, give a formula and `family = \"negbin\"`, which fits theta."
        }
      )
    }
    family <- family$family
  }
  if (!is.null(family)) check_choice(family, names(all_declared("_trait_type")))
}
