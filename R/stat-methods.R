# Which methods each test can use with each null model.

resampling_methods <- c(
  "exact", "carrier", "conditional", "permutation", "bootstrap", "perturbation"
)
asymptotic_or_resampled <- c("asymptotic", resampling_methods)
matching_methods <- c("moment", "quantile", "hybrid")
approximate_methods <- c("asymptotic", "perturbation", "moment", "quantile", "hybrid")
all_methods <- c("auto", "asymptotic", resampling_methods, matching_methods)

# For a statistic that is linear or quadratic in the scores. Matching needs it to be a square.
closed_form_methods <- function(alternative = "two.sided") {
  c(asymptotic_or_resampled, if (identical(alternative, "two.sided")) matching_methods)
}

# Weights that depend on the trait need the counts in cases, which normal scores do not have.
counting_methods <- setdiff(resampling_methods, "perturbation")

# `law` is a null model's drawn_type().
usable_methods <- function(test, law, allow_invalid = FALSE) {
  methods <- c("auto", if (allow_invalid && test$invalid_asymptotic) "asymptotic", test$methods)
  if (law == "binary") {
    return(methods)
  }
  if (test$binary_only) {
    return(character())
  }
  # Lee's moments are those of binary labels; a law fitted to draws alone serves any trait.
  refused <- c("exact", "carrier", "conditional", if ("hybrid" %in% methods) matching_methods)
  setdiff(methods, c(refused, if (law != "continuous") "permutation"))
}

most_draws <- 1e10

check_method_draws <- function(method, resamples) {
  check_choice(method, all_methods)
  if (!is.null(resamples)) check_number(resamples, 1, most_draws, whole = TRUE)
  if (method == "moment" && isTRUE(resamples > 1e6)) {
    refuse_argument(resamples, "resamples", "at most a million for the method \"moment\"")
  }
}

check_method <- function(method, resamples, tests, null, control) {
  check_method_draws(method, resamples)
  for (label in names(tests)) check_test_method(tests[[label]], label, method, null, control)
  if (permutes_binary_residuals(method, null, control)) check_residual_permutation(tests)
  method
}

permutes_binary_residuals <- function(method, null, control) {
  method == "permutation" && null$binary && control$permute == "residuals"
}

check_test_method <- function(test, label, method, null, control) {
  usable <- usable_methods(test, drawn_type(null), control$allow_invalid)
  if (length(usable) == 0) {
    abort(
      sprintf(
        "The test \"%s\" compares cases with controls, unrelated; this is %s.", label,
        describe_design(null)
      ),
      "rv_catalog() lists the tests for each kind of trait."
    )
  }
  if (method %in% usable) {
    return(invisible())
  }
  invalid <- method %in% usable_methods(test, drawn_type(null), allow_invalid = TRUE)
  abort(
    sprintf(
      "The test \"%s\" cannot use the method \"%s\"%s.", label, method,
      if (method %in% test$methods) paste(" with", describe_design(null)) else ""
    ),
    if (invalid) {
      "Its p-values are far too small; rv_control(allow_invalid = TRUE) gives them anyway."
    },
    sprintf("It can use %s.", some_of(usable, Inf))
  )
}

check_residual_permutation <- function(tests) {
  counting <- !vapply(tests, function(test) "perturbation" %in% test$methods, NA)
  if (any(counting)) {
    abort(
      sprintf("Permuted residuals have no cases to count for %s.", some_of(names(tests)[counting])),
      "Use the default, `permute = \"labels\"`."
    )
  }
}
