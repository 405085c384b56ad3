#' Ages at onset, ordered traits, counts, relatives and repeated measures
#'
#' The designs that [rv_null()] takes beside unrelated samples with a binary or quantitative trait.
#' Each supplies scores, their covariance and a way to draw them, and the tests stay the same.
#' `"asymptotic"`, `"perturbation"` and `"bootstrap"` serve them all. Methods that exchange samples
#' are refused, and so are the tests that count cases: `fu`, `wsum` and `kbac`.
#'
#' | Design | Call | `auto` |
#' |---|---|---|
#' | age at onset | `Surv(time, event) ~ age + strata(centre)` | bootstrap |
#' | ordered trait | an ordered factor, or `family = "ordinal"` | bootstrap |
#' | count | `family = "poisson"`, with `offset(log(exposure))` if need be | bootstrap |
#' | relatives, quantitative | `y ~ age + (1 \| family)`, or `kinship =` | normal scores |
#' | repeated measures | `y ~ age + (1 \| IID)`, with several rows for an ID | normal scores |
#' | either of those, binary | the same | bootstrap |
#'
#' @section Age at onset:
#' The score and its covariance are those of the Cox model, from `survival::coxph()`. Each sample
#' has one row, and `Surv(entry, time, event)` gives it a delayed entry. VT and Tmax take a sample's
#' efficient score to be its martingale residual times its adjusted genotype.
#'
#' The bootstrap draws each carrier's onset from their fitted hazard, and censors it where their
#' follow-up ended. For a carrier who had the event, that end is imputed once from the Kaplan-Meier
#' law of the censoring in their stratum. Statistics are then standardised by the expected
#' information, since the observed one moves with the outcome, so `statistic` differs from that of
#' `"asymptotic"`.
#'
#' Each stratum's mean is projected out of the draws. A stratum of up to 8 samples, such as a
#' matched pair, is too small for a fitted hazard. It keeps its risk sets and its observed
#' information, and each of its events falls on one of those at risk, in proportion to their risks.
#' Strata of some tens of samples are conservative.
#'
#' @section Ordered traits and counts:
#' These follow the proportional-odds and the Poisson model, and the bootstrap draws each carrier's
#' outcome from its fitted law. The draws are conditioned on the covariates' scores, which keeps
#' ties as ties; where that would keep less than a quarter of them, the covariates are projected
#' out. Counts that vary more than Poisson counts get a warning.
#'
#' @section Relatives and repeated measures:
#' lme4 fits the random effects: by REML for a quantitative trait, and by the Laplace approximation
#' at the joint mode (`nAGQ = 0`) for a binary one. The algebra is sparse, as long as no more than
#' 2,000 rows are connected through the random effects or the kinship matrix.
#'
#' A quantitative trait relies on normal residuals, and gets a warning if they are not: use
#' `rank_normal = TRUE`. A binary trait's bootstrap takes the fitted random effects as known. That
#' overstates the scores' variance, so it is conservative, the more so the stronger the family
#' effect.
#'
#' @section Effect sizes:
#' A burden test's `beta` is the least-squares slope for a quantitative trait. For cases, counts,
#' ordered traits and events it is Firth's estimate of the log odds, rate or hazard ratio, which is
#' finite when all carriers are cases. For the last two, the cut points or the baseline hazard
#' follow the effect only to first order, so a large effect of a common set is approximate. With
#' random effects, `beta` is one Newton step from the null model.
#'
#' @eval describe_design_sizes()
#' @references
#' Lin DY, Tang ZZ (2011). A general framework for detecting disease associations with rare variants
#' in sequencing studies. *Am J Hum Genet* 89, 354-367.
#' @examplesIf all(sapply(c("survival", "lme4"), requireNamespace, quietly = TRUE))
#' set.seed(1)
#' g <- matrix(rbinom(600 * 8, 2, 0.01), 600)
#' people <- data.frame(family = rep(1:200, 3), time = rexp(600, exp(rowSums(g))))
#' people$event <- rbinom(600, 1, 0.3)
#' rv_test(g, rv_null(Surv(time, event) ~ 1, people), "burden")
#'
#' people$y <- rnorm(200)[people$family] + rnorm(600) + rowSums(g)
#' rv_test(g, rv_null(y ~ (1 | family), people), "skato")
#' @name rv_designs
NULL
