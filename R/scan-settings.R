# Checks the arguments that rv_test() and rv_scan() share, before any work starts.

scan_settings <- function(null, tests, method, resamples, max_maf, seed, threads, components,
                          control) {
  settings <- shared_settings(tests, method, resamples, max_maf, seed, threads, components, control)
  check_suits_model(settings, check_null(null))
  settings
}

check_suits_model <- function(settings, null) {
  check_method(settings$method, NULL, settings$tests, null, settings)
  if (permutes_binary_residuals(settings$method, null, settings)) {
    warn(
      "Permuting a binary trait's residuals is not valid where covariates change the risk.",
      "The default, `permute = \"labels\"`, is."
    )
  }
}

shared_settings <- function(tests, method, resamples, max_maf, seed, threads, components, control) {
  control <- check_control(control)
  tests <- as_tests(tests)
  max_maf <- as_cutoffs(max_maf)
  warn_of_capped_thresholds(tests, max_maf)
  check_method_draws(method, resamples)
  c(unclass(control), list(
    tests = tests,
    method = method,
    resamples = resamples %||% NA_real_,
    max_maf = max_maf,
    components = check_flag(components),
    threads = as_threads(threads),
    seed = as_seed(seed)
  ))
}

warn_of_capped_thresholds <- function(tests, max_maf) {
  capped <- vapply(tests, function(test) test$reaches_maf > min(max_maf), NA)
  if (any(capped)) {
    warn(
      sprintf(
        "`max_maf` = %s leaves out variants that these tests would take: %s.", format(min(max_maf)),
        some_of(names(tests)[capped], 10)
      ),
      "Their thresholds are capped there. Raise `max_maf` to use them as published."
    )
  }
}

as_threads <- function(threads) {
  if (is.null(threads)) {
    threads <- getOption("rarescore.threads", 2)
    return(check_number(threads, 1, 1024, whole = TRUE, name = "options(rarescore.threads)"))
  }
  check_number(threads, 1, 1024, whole = TRUE)
}
