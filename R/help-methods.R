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
#' | `"bootstrap"` | any | traits drawn from the null model, adjusted for the covariates |
#' | `"perturbation"` | any | random normal scores |
#' | `"moment"` | binary | a chi-square with small-sample moments, from 10,000 draws (MA) |
#' | `"quantile"` | binary | that chi-square, fitted to the quantiles of 500,000 draws (QA) |
#' | `"hybrid"` | binary | the rule of Lee et al. (2016), below |
#'
#' The cost of a draw grows with the carriers or the cases, not with the samples. `"asymptotic"`,
#' `"perturbation"`, `"moment"`, `"quantile"` and `"hybrid"` are approximations: [rv_catalog()] says
#' which tests have them, and how far off they are. For [rv_asum()] and [rv_wsum()], `"moment"` is
#' their own papers' approximation. `"conditional"` gives the status `"too_large"` where it would
#' reject 99.9% of its draws, as with common variants and over 500 cases; use `"bootstrap"` there.
#'
#' @section The rule of auto:
#' A quantitative trait gets the asymptotic p-value if the test has one and the residuals look
#' normal, by their skewness, kurtosis, extremes and quantiles. A bounded score, a mixture or a
#' trait with many equal values does not pass, and [rv_control()] says what the check can miss. A
#' test with no asymptotic p-value gets `"perturbation"` if the residuals look normal and the set
#' has over 100 carriers. All else gets `"permutation"`.
#'
#' Ages at onset, ordered traits and counts get `"bootstrap"`. Among relatives, so does a
#' quantitative trait that is not normal; a normal one gets the asymptotic p-value, or
#' `"perturbation"` if there is none. Only those three methods can be asked for in these designs:
#' see [rv_designs]. A binary trait among relatives follows the rule below, with related carriers
#' drawn together, and gets `"bootstrap"` for a set so common that its non-carriers' relatives
#' matter.
#'
#' For a binary trait, ignoring the covariates' totals is conservative in proportion to the share of
#' the scores' variance that they explain. That share is small if it is at most 0.5%, or 10% for a
#' set of up to 24 carriers. A method is affordable if it keeps at least 2% of its draws, which
#' fails when most samples are carriers, or if it draws the cases (see below). The set gets the
#' first of these that applies:
#' 1. `"carrier"`, if the share is small, and it is affordable or there are up to 24 carriers. If it
#'    would draw the cases and there are covariates, `"conditional"` takes its place.
#' 2. `"conditional"`, if it is affordable.
#' 3. `"carrier"`, with up to 24 carriers.
#' 4. `"bootstrap"`.
#'
#' `"exact"` takes the place of `"carrier"` at once with up to 12 carriers, or up to 10 in each half
#' of a set that splits, unless `resamples` is a number. Within its limits, it also takes over when
#' `"carrier"` runs out of draws.
#'
#' A p-value below 0.05 is found again by `"conditional"`, if that is affordable and ignoring the
#' covariates could move it by 20%. It then has no `map`. `"conditional"` is exact for the numbers
#' of cases in the levels of one categorical covariate, the one whose levels are smallest for the
#' set, and takes the other totals as normal. A group with 10 cases that only a principal component
#' marks gets up to 2.6 times the exact p-value, so give such a group as a factor. With over 100
#' carriers, at least 100 cases and at least 5,000 samples, it holds only the combinations of
#' covariates that explain 0.3% or more of the scores, such as the ancestry to which the variants
#' are private.
#'
#' @section Few cases and many carriers:
#' `"carrier"` and `"conditional"` can draw which samples are the cases, in place of the carriers'
#' labels, or the controls where those are fewer. They do so where it is cheaper, from about 150
#' carriers for each case and sooner with covariates. They also do so with up to 500 cases, if the
#' labels would be unaffordable. `"conditional"` then keeps the number of cases in each level of one
#' categorical covariate exactly, and holds near their totals the other covariates that the set
#' follows. With 30 cases in ten strata and a set that most samples carry, the p-value is within 1.3
#' times the exact one down to 1e-10. Over 100,500 null sets, mid-p-values of burden, SKAT, SKAT-O
#' and aSPU reject at 0.94 to 0.99 times the level 0.01. Among the 6,000 whose trait is far from the
#' logistic model that is 0.73 to 0.95, give or take 0.13. See `inst/validation/cohort-few-cases.R`.
#'
#' The cases are not drawn if two carriers are relatives whose traits are correlated. A set that
#' most samples carry then gets `"bootstrap"`, which is slow in the far tail, and with only tens of
#' cases can be conservative there tenfold.
#'
#' @section Quantitative traits and ages at onset in large studies:
#' With adaptive draws, `"auto"` takes a shortcut to `"permutation"` and to a Cox model's
#' `"bootstrap"`: it draws one sum of residuals for all the carriers who have the same genotypes.
#' The most extreme residuals are still handed out one by one. The `method` column is the same, and
#' in the package's tests so is the p-value, within its Monte Carlo error. Name the method to have
#' every carrier drawn.
#'
#' The shortcut needs at least 5,000 samples, no kinship, and a set with over 100 carriers, who are
#' at most a third of the samples and have no leverage above 0.05. Under a Cox model they must lie
#' in at most 100 strata, each of over 200 samples and about 20 events or more. A trait with many
#' equal values and no covariates does not take it.
#'
#' @section Adaptive resampling and the far tail:
#' A counted p-value is (1 + draws at least as extreme) / (1 + draws). If no draw was as extreme,
#' its status is `"upper_bound"`. With `resamples = NULL` the draws rise from 500 or 1,000 until
#' the p-value is known to 10%, a rule that keeps it valid.
#' After a million draws, or as soon as it is plain that they will not do, multilevel splitting
#' takes over and `method` gains the suffix `_tail`. It goes down to 1e-20; a smaller p-value is
#' given as 1e-20 with the status `"upper_bound"`. [rv_control()] changes these three numbers.
#'
#' With a few carriers, an adaptive test's p-value jumps where two of its members are nearly tied. A
#' resampled one can then miss the exact one by more than `p_error` suggests, up to about twofold.
#'
#' @section Large sets:
#' Resampling needs no matrix of variants by variants. The closed form of SKAT and SKAT-O does, so
#' beyond 1,000 variants it takes 300 steps of Lanczos's method for the leading eigenvalues, as
#' Lumley et al. (2018) do, and estimates how the rest are spread. `method` then has the suffix
#' `_lanczos`, and in the package's tests the p-value is within 5% down to 1e-20. Tests that hold
#' the whole matrix, such as VT, and all tests under a Cox or mixed model, give the status
#' `"too_large"` beyond `max_matrix_variants` of [rv_control()].
#'
#' @section Limits of exact:
#' Any test can have up to 24 carriers. Burden, SKAT and single SPU powers can have up to 44, if the
#' carriers split into two halves of at most 22 that share no variant (for burden, any split will
#' do). A larger set gets the status `"too_large"`. Only `"exact"` gives `map`.
#'
#' @section The hybrid rule:
#' Up to an allele count of 40 it is `"exact"` (20 carriers or fewer) or `"carrier"`. Above that it
#' is `"moment"` if 40% to 60% of the samples are cases, and otherwise `"quantile"`. The paper
#' reports mid-p-values: use the column `p_mid`.
#'
#' @references
#' Lee S, Fuchsberger C, Kim S, Scott L (2016). An efficient resampling method for calibrating
#' single and gene-based rare variant association analysis in case-control studies. *Biostatistics*
#' 17, 1-15.
#'
#' Lumley T, Brody J, Peloso G, Morrison A, Rice K (2018). FastSKAT: sequence kernel association
#' tests for very large sets of markers. *Genet Epidemiol* 42, 516-527.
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
