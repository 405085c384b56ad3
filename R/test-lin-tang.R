#' Sums of scores: the framework of Lin and Tang
#'
#' Tests to pass as `tests` to [rv_test()] and [rv_scan()]. Each is a weighted sum of the scores,
#' reported as a signed z, or the most extreme of several such sums.
#' * `rv_sum()` is the Sum or C test. `rv_t1()` and `rv_t5()` take the variants with a frequency of
#'   at most 1% and 5%, and `rv_fp()` has the weights `"fp"`.
#' * `rv_fu()` has those weights from the frequencies in controls, found anew in every draw. Its
#'   asymptotic p-value is invalid.
#' * `rv_vt()` takes the best of all frequency thresholds, and `rv_tmax()` the best of some weights
#'   and thresholds. `best` names the winner. Their asymptotic p-values use the correlation of the
#'   efficient scores, and a multivariate normal tail that is good to about 0.4% at any depth.
#' * `rv_erec()` weights each variant by its estimated effect plus `delta`, anew in every draw. The
#'   estimate is the log odds ratio of the alleles with 1 added to each cell, or the slope of the
#'   standardised trait. Its asymptotic p-value is invalid.
#' * `rv_price()` is the variable-threshold test of Price et al., which divides by the root sum of
#'   squares of the weighted genotypes. With `variable = FALSE` it is their sum of Fu's weights over
#'   the cases' alleles, not standardised, less its value at zero scores.
#' * `rv_chisq()` tests the sums of several groups of variants jointly, by a chi-square.
#'
#' @inheritParams rv_burden
#' @param weights A string, a function or a numeric vector, as for [rv_burden()]. For `rv_tmax()`, a
#'   list of these or a character vector.
#' @param max_maf `NULL`, or a number from 0 to 0.5: the largest frequency that the test takes. For
#'   `rv_tmax()`, a numeric vector of them. 0 or `"singleton"` takes only singletons.
#' @param recode `TRUE` or `FALSE`: whether to first flip the coding of variants with a frequency
#'   above 5% until none is negatively correlated with more than half of them, as Han and Pan (2010)
#'   do.
#' @param min_mac A number, 0 or more: thresholds that take in fewer alleles are passed over, except
#'   the last.
#' @param delta `NULL` or a number from -100 to 100. `NULL` is 2 for a quantitative trait and 1 for
#'   any other.
#' @param variable `TRUE` for Price's variable threshold, or `FALSE` for the fixed-weight form.
#' @param groups A numeric vector of frequencies at which to cut the variants into groups; or their
#'   labels, as a string that names a column of the sets, or as a character vector or factor that is
#'   laid out like a vector of weights.
#' @inherit rv_burden return
#' @references
#' Lin DY, Tang ZZ (2011). A general framework for detecting disease associations with rare variants
#' in sequencing studies. *Am J Hum Genet* 89, 354-367.
#' @family tests
#' @examples
#' set.seed(1)
#' g <- sapply(1:10 / 1000, rbinom, n = 1000, size = 2)
#' null <- rv_null(y ~ 1, data.frame(y = rbinom(1000, 1, plogis(rowSums(g) - 1))))
#' rv_test(g, null, tests = list("sum", "fu", "vt", "erec", rv_tmax(max_maf = c(0.005, 0.01))))
#' @export
rv_sum <- function(weights = "flat", alternative = "two.sided", max_maf = NULL, recode = FALSE) {
  if (check_flag(recode) && !identical(alternative, "two.sided")) {
    abort("A recoded sum has no direction, so it must be two-sided.")
  }
  numbers <- if (recode) list(recode = 1) else list()
  sum_test("sum", weights, alternative, numbers, max_maf = max_maf, needs_matrix = recode)
}

#' @rdname rv_sum
#' @export
rv_t1 <- function(alternative = "two.sided") sum_test("t1", "flat", alternative, max_maf = 0.01)

#' @rdname rv_sum
#' @export
rv_t5 <- function(alternative = "two.sided") sum_test("t5", "flat", alternative, max_maf = 0.05)

#' @rdname rv_sum
#' @export
rv_fp <- function(alternative = "two.sided") sum_test("fp", "fp", alternative)

#' @rdname rv_sum
#' @export
rv_fu <- function(alternative = "two.sided") {
  new_test("fu", "fu", "flat", list(standardised = 1), alternative, counting_methods,
    binary_only = TRUE, invalid_asymptotic = TRUE
  )
}

#' @rdname rv_sum
#' @export
rv_vt <- function(weights = "flat", alternative = "two.sided", min_mac = 10) {
  numbers <- list(min_mac = check_number(min_mac, 0, Inf))
  new_test("vt", "vt", weights, numbers, alternative, asymptotic_or_resampled)
}

#' @rdname rv_sum
#' @export
rv_tmax <- function(weights = list("flat", "fp"), alternative = "two.sided", max_maf = NULL) {
  weights <- as_weightings(weights)
  sums <- lapply(weights, rv_sum)
  if (is.null(names(weights))) {
    numbered <- paste0("weights", seq_along(sums))
    names(sums) <- ifelse(vapply(weights, is_string, NA), weights, numbered)
  }
  if (!is.null(max_maf)) max_maf <- as_cutoffs(max_maf)
  members <- cross_members(as_tests(sums), max_maf)
  new_test("tmax", "tmax", "flat", list(), alternative, asymptotic_or_resampled,
    reaches_maf = max(0, max_maf), members = members
  )
}

#' @rdname rv_sum
#' @export
rv_erec <- function(delta = NULL, alternative = "two.sided") {
  if (!is.null(delta)) check_number(delta, -100, 100)
  new_test("erec", "erec", "flat", list(delta = delta), alternative, counting_methods,
    invalid_asymptotic = TRUE
  )
}

#' @rdname rv_sum
#' @export
rv_price <- function(variable = TRUE, alternative = "two.sided", min_mac = 0) {
  check_number(min_mac, 0, Inf)
  if (check_flag(variable)) {
    return(new_test("price", "price", "flat", list(min_mac = min_mac), alternative))
  }
  if (min_mac > 0) abort("The fixed-weight form has no thresholds, so it takes no `min_mac`.")
  new_test("price", "fu", "flat", list(standardised = 0), alternative, counting_methods,
    binary_only = TRUE
  )
}

#' @rdname rv_sum
#' @export
rv_chisq <- function(groups = c(0.001, 0.01), weights = "flat") {
  if (is.numeric(groups)) check_numbers(groups, 0, 0.5) else check_labels(groups)
  test <- joint_test("chisq", "groups", weights)
  test$groups <- groups
  test
}
