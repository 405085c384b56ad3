# A test as the user asks for it, and the list of tests in a call.

# `statistic` names the engine's statistic and `numbers` holds its options. `methods` are those that
# the test can use, given a trait that suits them.
new_test <- function(label, statistic, weights, numbers = list(), alternative = "two.sided",
                     methods = resampling_methods) {
  structure(
    list(
      label = label, statistic = statistic, weights = check_weights(weights),
      numbers = lapply(numbers, as.double),
      alternative = check_choice(alternative, c("two.sided", "greater", "less")),
      methods = methods
    ),
    class = "rv_test_definition"
  )
}

#' @export
print.rv_test_definition <- function(x, ...) {
  weights <- if (is.character(x$weights)) x$weights else paste("a", mode(x$weights), "object")
  options <- c(vapply(x$numbers, toString, ""), weights = weights, alternative = x$alternative)
  cat(sprintf("<rarescore test> %s\n", x$label), sprintf("%s: %s\n", names(options), options), sep = "")
  invisible(x)
}

named_tests <- function() {
  list(burden = rv_burden, skat = rv_skat, skato = rv_skato, aspu = rv_aspu)
}

as_test <- function(test) {
  if (inherits(test, "rv_test_definition")) {
    return(test)
  }
  if (!is_string(test)) {
    refuse_argument(test, "tests", "names of tests, or objects such as rv_aspu()")
  }
  known <- named_tests()
  if (!test %in% names(known)) {
    abort(
      sprintf("There is no test called \"%s\".", test),
      sprintf("The tests are %s.", some_of(names(known), Inf))
    )
  }
  known[[test]]()
}

# A list of tests, named by their labels in the result.
as_tests <- function(tests) {
  if (inherits(tests, "rv_test_definition")) tests <- list(tests)
  if (length(tests) == 0 || !is.vector(tests)) {
    refuse_argument(tests, "tests", "names of tests, or a list of them and objects such as rv_aspu()")
  }
  given <- if (is.null(names(tests))) character(length(tests)) else names(tests)
  tests <- lapply(tests, as_test)
  labels <- ifelse(nzchar(given) & !is.na(given), given, vapply(tests, `[[`, "", "label"))
  stats::setNames(tests, make.unique(labels, sep = "_"))
}
