# Checks the arguments that rv_test() and rv_scan() share, before any work starts.

scan_settings <- function(null, tests, method, resamples, max_maf, seed, threads, components,
                          control) {
  check_null(null)
  if (!inherits(control, "rv_control")) refuse_argument(control, "control", "made by rv_control()")
  tests <- as_tests(tests)
  if (!is.null(resamples)) check_number(resamples, 1, most_draws, whole = TRUE)
  c(unclass(control), list(
    tests = tests,
    method = check_method(method, tests, null, control),
    resamples = if (is.null(resamples)) NA_real_ else resamples,
    max_maf = unique(check_numbers(max_maf, 0, 0.5)),
    components = check_flag(components),
    threads = as_threads(threads),
    seed = as_seed(seed)
  ))
}

as_threads <- function(threads) {
  if (is.null(threads)) {
    threads <- getOption("rarescore.threads", 2)
    return(check_number(threads, 1, 1024, whole = TRUE, name = "options(rarescore.threads)"))
  }
  check_number(threads, 1, 1024, whole = TRUE)
}

as_seed <- function(seed) {
  if (is.null(seed)) {
    return(floor(stats::runif(1) * 2^31))
  }
  check_number(seed, -2^53, 2^53, whole = TRUE)
}
