#' How p-values are computed
#'
#' The `method` argument of [rv_test()] and [rv_scan()].
#'
#' @name rv_methods
NULL

resampling_methods <- c("exact", "carrier", "permutation", "bootstrap", "perturbation")
matching_methods <- c("moment", "quantile", "hybrid")
all_methods <- c("auto", "asymptotic", resampling_methods, matching_methods)
binary_only_methods <- c("exact", "carrier", matching_methods)

# For a statistic that is linear or quadratic in the scores. Matching needs it to be a square.
closed_form_methods <- function(alternative = "two.sided") {
  c("asymptotic", resampling_methods, if (identical(alternative, "two.sided")) matching_methods)
}

usable_methods <- function(test, binary) {
  c("auto", if (binary) test$methods else setdiff(test$methods, binary_only_methods))
}

check_method <- function(method, tests, null, control) {
  check_choice(method, all_methods)
  for (label in names(tests)) {
    usable <- usable_methods(tests[[label]], null$binary)
    if (!method %in% usable) {
      abort(
        sprintf(
          "The test \"%s\" cannot use the method \"%s\"%s.", label, method,
          if (method %in% tests[[label]]$methods) " with a quantitative trait" else ""
        ),
        sprintf("It can use %s.", some_of(usable, Inf))
      )
    }
  }
  if (method == "permutation" && null$binary && control$permute == "residuals") {
    warn(
      "Permuting a binary trait's residuals is not valid where covariates change the risk.",
      "The default, `permute = \"labels\"`, is."
    )
  }
  method
}
