#' How p-values are computed
#'
#' The `method` argument of [rv_test()] and [rv_scan()]. A test that cannot use a method is refused
#' before any work starts. The result's `method` column says what produced each p-value.
#'
#' | Method | Trait | The null distribution |
#' |---|---|---|
#' | `"asymptotic"` | any | normal scores, in closed form |
#' | `"exact"` | binary | every labelling of the carriers, given the number of cases |
#' | `"carrier"` | binary | random labellings from that same law |
#' | `"conditional"` | binary | the same, also given the cases' covariate totals |
#' | `"permutation"` | binary | the same as `"carrier"` |
#' | `"permutation"` | quantitative | permuted residuals, with the covariates projected out |
#' | `"bootstrap"` | any | traits drawn from the null model, with the covariates projected out |
#' | `"perturbation"` | any | random normal scores |
#' | `"moment"` | binary | a chi-square with small-sample moments, from 10,000 draws (MA) |
#' | `"quantile"` | binary | that chi-square, fitted to the quantiles of 500,000 draws (QA) |
#' | `"hybrid"` | binary | the rule of Lee et al. (2016), below |
#'
#' The cost of a draw grows with the carriers, not with the samples. `"asymptotic"`, `"moment"`,
#' `"quantile"` and `"hybrid"` are approximations, for burden, SKAT, SKAT-O, SPU(1) and SPU(2).
#'
#' @section The rule of auto:
#' A quantitative trait gets the asymptotic p-value if the test has one, and `"permutation"` if not.
#' A binary trait gets the first of these that applies:
#' 1. `"exact"`, with up to 12 carriers, or up to 10 in each half of a set that splits.
#' 2. `"carrier"`, with up to 24 carriers.
#' 3. `"bootstrap"`, if so many samples are carriers that `"conditional"` would reject more than 97%
#'    of its draws.
#' 4. `"conditional"`, if the covariates explain more than 0.5% of the scores' variance. Ignoring
#'    them would then be conservative.
#' 5. `"carrier"`.
#'
#' If `"carrier"` runs out of draws and `"exact"` is within its limits, that takes over. A number for
#' `resamples` skips step 1.
#'
#' @section Adaptive resampling and the far tail:
#' A counted p-value is (1 + draws at least as extreme) / (1 + draws). With `resamples = NULL` the
#' draws double from about 1,000 until the p-value is known to 10%, a rule that keeps it valid. After a
#' million draws, multilevel splitting takes over and `method` gains the suffix `_tail`. It goes down
#' to 1e-20; a smaller p-value is given as 1e-20 with the status `"upper_bound"`. [rv_control()]
#' changes these three numbers.
#'
#' With a few carriers, an adaptive test's p-value jumps where two of its members are nearly tied. A
#' resampled one can then miss the exact one by more than `p_error` suggests, up to about twofold.
#'
#' @section Limits of exact:
#' Any test can have up to 24 carriers. Burden, SKAT and single SPU powers can have up to 44, if the
#' carriers split into two halves of at most 22 that share no variant (for burden, any split will do).
#' A larger set gets the status `"too_large"`. Only `"exact"` gives `map`.
#'
#' @section The hybrid rule:
#' Up to an allele count of 40 it is `"exact"` (20 carriers or fewer) or `"carrier"`. Above that it is
#' `"moment"` if 40% to 60% of the samples are cases, and otherwise `"quantile"`. The paper reports
#' mid-p-values: use the column `p_mid`.
#'
#' @references
#' Lee S, Fuchsberger C, Kim S, Scott L (2016). An efficient resampling method for calibrating single
#' and gene-based rare variant association analysis in case-control studies. *Biostatistics* 17, 1-15.
#' @examples
#' set.seed(1)
#' y <- rep(1:0, c(40, 1960))
#' g <- matrix(0, 2000, 4)
#' g[cbind(c(1:4, 101:108), 1:4)] <- 1
#' null <- rv_null(y ~ 1, data.frame(y))
#' rbind(rv_test(g, null, "burden", "asymptotic"), rv_test(g, null, "burden", "exact"))
#'
#' @name rv_methods
NULL

resampling_methods <- c(
  "exact", "carrier", "conditional", "permutation", "bootstrap", "perturbation"
)
matching_methods <- c("moment", "quantile", "hybrid")
all_methods <- c("auto", "asymptotic", resampling_methods, matching_methods)
binary_only_methods <- c("exact", "carrier", "conditional", matching_methods)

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
