#' The data-adaptive sum tests of Han and Pan
#'
#' Tests to pass as `tests` to [rv_test()] and [rv_scan()]. `rv_asum()` flips the coding of each
#' variant whose score is negative with a two-sided p-value of at most `alpha0`, and then takes the
#' Sum test's z. `rv_asumc()` tests the flipped sums of the rare and of the common variants jointly,
#' by a chi-square. The flips are made anew in every draw.
#'
#' Resampling gives the paper's aSum-P and aSumC-P, with ties counted against the test.
#' `method = "moment"` gives its aSum and aSumC, from a scaled and shifted chi-square that is fitted
#' to the draws (the paper makes 100). `method = "asymptotic"` ignores the flipping: this is the
#' invalid naSum. For common variants as the paper codes them, use `rv_control(allele = "coded")`.
#'
#' @param alpha0 A number from 0 to 1. At 0 nothing is flipped.
#' @param rare A number from 0 to 0.5: the largest frequency of a rare variant.
#' @param flip_by `"score"` or `"wald"`: the test whose p-value decides a flip. Wald's is of the
#'   table of alleles in cases and controls, so it needs a binary trait and ignores covariates. It
#'   does not flip a variant that no case carries.
#' @inherit rv_burden return
#' @references
#' Han F, Pan W (2010). A data-adaptive sum test for disease association with multiple common or
#' rare variants. *Hum Hered* 70, 42-54.
#' @family tests
#' @examples
#' set.seed(1)
#' g <- matrix(rbinom(1000 * 6, 2, 0.01), 1000)
#' y <- rbinom(1000, 1, plogis(g %*% c(1, 1, 1, 1, -2, -2)))
#' rv_test(g, rv_null(y ~ 1, data.frame(y)), tests = c("sum", "asum", "asumc"))
#' @export
rv_asum <- function(alpha0 = 0.1, flip_by = "score") asum_test("asum", alpha0, rare = 1, flip_by)

#' @rdname rv_asum
#' @export
rv_asumc <- function(alpha0 = 0.1, rare = 0.01, flip_by = "score") {
  asum_test("asumc", alpha0, check_number(rare, 0, 0.5), flip_by, reaches_maf = just_above(rare))
}

asum_test <- function(label, alpha0, rare, flip_by, ...) {
  wald <- check_choice(flip_by, c("score", "wald")) == "wald"
  numbers <- list(alpha0 = check_number(alpha0, 0, 1), rare = rare, wald = wald)
  new_test(label, "asum", "flat", numbers,
    methods = c(if (wald) counting_methods else resampling_methods, "moment"),
    binary_only = wald, invalid_asymptotic = TRUE, ...
  )
}

just_above <- function(maf) min(maf * (1 + 1e-9), 0.5)

#' Collapsing, rank and multivariate score tests
#'
#' Tests to pass as `tests` to [rv_test()] and [rv_scan()]. With scores \eqn{U} and their covariance
#' \eqn{V}:
#' * `rv_cast()` tests whether a sample carries any of the variants, and reports a z.
#' * `rv_cmc()` tests that for the rare variants, jointly with each common variant, by a chi-square.
#' * `rv_wsum()` is the rank test of Madsen and Browning. It reports the cases' rank sum less its
#'   expectation, and `method = "moment"` is their normal approximation. Dosages are rounded.
#' * `rv_score()` tests \eqn{U'V^{-1}U}, with the rank of \eqn{V} for its degrees of freedom.
#' * `rv_ssu()` tests \eqn{U'U}. `rv_calpha()` is the same test, in the form that takes covariates.
#' * `rv_ssuw()` tests \eqn{\sum U_j^2 / V_{jj}}, and `rv_uminp()` the largest of those terms.
#'
#' @inheritParams rv_burden
#' @inheritParams rv_asum
#' @param max_maf `NULL`, or a number from 0 to 0.5: the largest frequency that the test takes.
#'   0 or `"singleton"` takes only singletons.
#' @inherit rv_burden return
#' @inherit rv_asum references
#' @family tests
#' @examples
#' set.seed(1)
#' g <- sapply(c(0.004, 0.006, 0.008, 0.2), rbinom, n = 1000, size = 2)
#' y <- rbinom(1000, 1, plogis(g %*% c(1, 1, 1, 0)))
#' rv_test(g, rv_null(y ~ 1, data.frame(y)), tests = c("cmc", "wsum", "score", "ssuw", "uminp"))
#' @export
rv_cast <- function(alternative = "two.sided", max_maf = NULL) {
  sum_test("cast", "flat", alternative, max_maf = max_maf, statistic = "cast")
}

#' @rdname rv_cast
#' @export
rv_cmc <- function(rare = 0.01) {
  numbers <- list(rare = check_number(rare, 0, 0.5))
  joint_test("cmc", "cmc", numbers = numbers, reaches_maf = just_above(rare))
}

#' @rdname rv_cast
#' @export
rv_wsum <- function(alternative = "two.sided") {
  new_test("wsum", "wsum", "flat", list(), alternative, c(counting_methods, "moment"),
    binary_only = TRUE
  )
}

#' @rdname rv_cast
#' @export
rv_score <- function() joint_test("score", "groups")

squares_test <- function(label, ...) {
  new_test(label, "skat", "flat", list(rho = 0, ...), methods = closed_form_methods())
}

#' @rdname rv_cast
#' @export
rv_ssu <- function() squares_test("ssu")

#' @rdname rv_cast
#' @export
rv_calpha <- function() squares_test("calpha")

#' @rdname rv_cast
#' @export
rv_ssuw <- function() squares_test("ssuw", standardise = 1)

#' @rdname rv_cast
#' @export
rv_uminp <- function(alternative = "two.sided") {
  new_test("uminp", "uminp", "flat", list(), alternative, asymptotic_or_resampled)
}
