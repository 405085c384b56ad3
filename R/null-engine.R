# A null model's `engine`: the plain arrays that the C++ code reads, with a value for each person.
#
# law                   each sample's own distribution, from new_law()
# dependence            how samples depend on one another: a `type` and that type's fields
# basis                 the covariates, one column a sample; see NullModel in src/model/null_model.h
# residual_information  the basis's cross-products, weighted by the squared residuals
# exchange_class        equal for samples with the same trait and covariates
#
# A `type` is the name under which a file of src/model registers itself, and that file says what
# the fields mean.

# `...` are the type's own fields.
new_law <- function(type, trait, mean, variance, ..., deviation = sqrt(base::mean(variance)),
                    slope_unit = 1) {
  list(
    type = type, trait = trait, mean = mean, variance = variance, deviation = deviation,
    slope_unit = slope_unit, ...
  )
}

no_dependence <- list(type = "none")

# Until fit_null() finds some that are alike, each sample is an exchange class of its own.
new_engine <- function(law, basis, dependence = no_dependence) {
  # Parameters beyond the covariates, such as an ordered trait's cut points, have their own scores.
  beyond <- diag(nrow(basis)) - tall_products(basis, law$variance, TRUE)
  list(
    law = law, dependence = dependence, basis = basis,
    residual_information = residual_information(basis, law_residuals(law)) + beyond,
    exchange_class = seq_along(law$trait)
  )
}

law_residuals <- function(law) law$trait - law$mean

law_type <- function(null) null$engine$law$type

is_coupled <- function(null) null$engine$dependence$type != "none"

# The law's type as the methods see it: samples that a copula joins cannot be exchanged or counted.
drawn_type <- function(null) {
  if (null$engine$dependence$type == "copula") "joined" else law_type(null)
}
