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
#' | overdispersed count | `family = "negbin"` | bootstrap |
#' | relatives, a normal trait | `kinship =`, or `y ~ age + (1 \| family)` | normal scores |
#' | relatives, any other trait | the same | related carriers are drawn together |
#' | repeated measures | `y ~ age + (1 \| IID)`, with several rows for an ID | normal scores |
#' | repeated measures, binary | the same | bootstrap |
#'
#' @section Age at onset:
#' The score and its covariance are those of the Cox model, from `survival::coxph()`. Each sample
#' has one row, and `Surv(entry, time, event)` gives it a delayed entry. VT and Tmax take a sample's
#' efficient score to be its martingale residual times its adjusted genotype.
#'
#' The bootstrap draws each carrier's onset from their fitted hazard, and censors it where their
#' follow-up ended. Statistics are standardised by the expected information, since the observed one
#' moves with the outcome, so `statistic` differs from that of `"asymptotic"`.
#'
#' For a carrier who had the event, the end of follow-up is imputed once, from the Kaplan-Meier law
#' of the censoring among people who were followed alike. These are the carrier's stratum, unless
#' log-rank tests show that censoring depends on a covariate or on the entry. Then the samples are
#' split by those until it no longer does. So a cohort may have been followed for longer than the
#' rest, and people may be censored at their present age, if the cohort or the age is in the model.
#'
#' Each stratum's mean is projected out of the draws. A stratum of up to 8 samples, such as a
#' matched pair, is too small for a fitted hazard. It keeps its risk sets and its observed
#' information, and each of its events falls on one of those at risk, in proportion to their risks.
#' In a stratum of 9 to 200, a carrier's onset is drawn from the stratum's own event times, which
#' allows for the carrier's part in the fitted hazard. Such strata are conservative if many onsets
#' are tied, as when they are known only at visits: see the last table.
#'
#' Relatives' onsets are drawn together. That leaves out the strata of up to 8: relatives in two
#' such strata are taken as unrelated, so keep a family in one matched set.
#'
#' @section Ordered traits and counts:
#' These follow the proportional-odds and the Poisson model, and the bootstrap draws each carrier's
#' outcome from its fitted law. The draws are conditioned on the covariates' scores, which keeps
#' ties as ties; where that would keep less than a quarter of them, the covariates are projected
#' out. Counts that vary more than Poisson counts, or that have too many zeros, get a warning.
#'
#' A count has few possible p-values when its mean is low. `p_value` counts ties in full, and is
#' then conservative, as an exact test is. `p_mid` counts half of them.
#'
#' `family = "negbin"` gives a count with the mean `mu` the variance `mu + mu^2 / theta`. The
#' estimates are those of `MASS::glm.nb()`, and [print()] shows theta. Counts that vary no more than
#' Poisson counts get the Poisson model, with a message. Real counts often have a longer tail than
#' the negative binomial law, or more zeros. Where the data show that, the bootstrap draws from a
#' mixture of up to six such laws, and the scores get its variance. Low counts may hide a long tail,
#' and p-values are then too small: see the log-normal rates with mean 0.3 in the last table. Large
#' counts cost more: a set with a small p-value can take seconds at a mean of 100.
#'
#' @section Relatives:
#' Give relatives as `kinship`, or as a term such as `(1 | family)`, for any type of trait. Any
#' number of people may be connected, and [print()] says how alike relatives were found to be.
#'
#' A trait with normal residuals gets a linear mixed model, fitted by REML. Its statistics agree
#' with those of GMMAT. Any other trait keeps its ordinary regression, and relatives are joined as
#' in the liability model: each person's outcome rises with a hidden normal value, and relatives'
#' values are correlated in proportion to their relationship. Carriers who are related are then
#' drawn together. The correlation is chosen to match how alike the relatives' residuals are. So it
#' may be negative in families that were chosen for one affected member, and it is no heritability.
#'
#' * Identical twins and duplicate samples get a correlation of their own.
#' * People who are absent from `kinship` are taken as unrelated to all others, with a message.
#' * A matrix whose small values were set to 0 is often not positive semi-definite. The
#'   relationships are then shrunk where the fault lies, and a message says by how much.
#' * With only tens of cases, a set that most samples carry gets a conservative p-value.
#' * Overdispersed counts are too liberal: at the level 0.001, 1.3 to 1.5 times in sibling pairs and
#'   1.9 to 3.3 times in larger families. So is a skewed trait in families that were chosen for it,
#'   by up to 1.8 times. In large pedigrees a skewed trait is conservative there, at 0.7 to 0.8. See
#'   "Measured size among relatives" below.
#' * In large pedigrees, a binary trait has about 0.06 less power than with GMMAT's SMMAT.
#' * A set may have at most `max_matrix_variants` of [rv_control()].
#'
#' @section Repeated measures and random slopes:
#' These are for binary and quantitative traits. lme4 fits them, by REML or by the Laplace
#' approximation at the joint mode (`nAGQ = 0`), and at most 2,000 rows may be connected through the
#' random effects. The same holds for a fitted `lmer()` or `glmer()` model, and for groups of over
#' 100. A quantitative trait with only random intercepts and a `kinship` has no such limit.
#'
#' A quantitative trait then relies on normal residuals, and gets a warning if they are not: use
#' `rank_normal = TRUE`. A binary trait's bootstrap takes the fitted random effects as known. That
#' overstates the scores' variance, so it is conservative, and there is a warning.
#'
#' @section Polygenic predictions:
#' A prediction of the trait from common variants, as from regenie's step 1, takes up some of its
#' variance and so adds power. Give it to [rv_null()] as `predictions`, for a binary, quantitative
#' or censored trait, with or without `kinship` and `variance`. `vignette("inputs")` has formats.
#'
#' A scan fits the model again for each chromosome, with the prediction that leaves that chromosome
#' out as an offset. It holds one such fit at a time. The predictions themselves take 4 bytes for
#' each sample and chromosome, or 8 if they have more digits than regenie writes. `coef()`,
#' `fitted()` and `residuals()` are those of the model without predictions.
#'
#' Predictions are log odds, log hazard ratios, or standard deviations of a quantitative trait's
#' residuals. With `rank_normal`, the trait is ranked first. A set is tested with no prediction, and
#' the scan says so, if it spans chromosomes or if none leaves its chromosome out.
#'
#' The trait's slope on its own predictions is near 1. If it is plainly near 0 or negative, they are
#' refused as those of another trait or of other samples. If it is plainly below 0.5 or above 2,
#' there is a warning about their scale. Weak predictions, and those of a closely related trait, can
#' pass this check, above all in a small study.
#'
#' With noisy predictions of a binary or quantitative trait, the size of `auto` is 0.97 to 1.06
#' times the level at 0.01, and 0.94 to 1.15 at 0.001 (mid-p-values of 100,000 null sets in 4,000
#' unrelated samples, by `inst/validation/cohort-predictions.R`). A Cox model needs the
#' predictions' hazards to be proportional. For log-normal onsets, the size is 1.3 to 1.4 at 0.01
#' (12,000 sets).
#'
#' @section Unequal variances:
#' A rare variant belongs to one ancestry or centre, so a quantitative trait's residual variance
#' must be right there. [rv_null()] looks for a variance that changes with any covariate, also
#' between clusters on a principal component, and says so if it finds one. Samples are then weighted
#' by its inverse, and standardised residuals are permuted, or ranked by `rank_normal`. Each later
#' fit, as for `condition` or `predictions`, chooses again. `variance = ~ centre` names the columns
#' instead, which need not be covariates. A model with random slopes has one residual variance.
#'
#' The table gives the rate of false positives over the level 0.01, for sets of 12 carriers who all
#' have one ancestry. Each design has 100 traits of 4,000 people, and 50,000 sets in each ancestry.
#' The first two rows range over tests, over ancestry as a factor or as components, and over
#' siblings, as `validation/cohort-variance.csv` lists.
#'
#' | Trait | Ancestry with deviation 1.4 | With 0.8 |
#' |---|---|---|
#' | normal | 0.97 to 1.09 | 0.92 to 1.10 |
#' | skewed, or with long tails | 0.86 to 1.13 | 0.88 to 0.97 |
#' | normal, with `variance = ~ 1` | 5.2 to 6.8 | 0.05 to 0.06 |
#' | about half at a detection limit, ranked | 0.98 | 0.88 |
#' | a skewness of 2.9 in the first and 1.3 in the second | 1.6 | 0.6 |
#' | the same, ranked | 0.7 | 1.4 |
#'
#' So the ancestries may differ in spread, but not in shape. If they do, transform the trait, or
#' test them apart.
#'
#' @section Effect sizes:
#' A burden test's `beta` is the least-squares slope for a quantitative trait. For cases, counts,
#' ordered traits and events it is Firth's estimate of the log odds, rate or hazard ratio, which is
#' finite when all carriers are cases. It is found from the carriers alone where that is accurate.
#' For a large effect, a common set or small strata, the model is fitted again with the burden in
#' it. `beta` is then within 0.1 of what `coxph()`, `polr()` or `glmer(nAGQ = 0)` gives, except
#' where it rests on a handful of outcomes and Firth's estimate is the less biased.
#'
#' Among relatives, a trait that is not normal has the `beta` of the ordinary regression, which is
#' an average over the population, and a `beta_se` that allows for the relatives. A linear mixed
#' model keeps the null model's variances. Its `beta` is within 0.02 of `lmer()`'s, but `beta_se` is
#' too large if the set explains much of the trait: up to 2 times for a common set with a huge
#' effect. A repeated binary trait is not fitted again where a kinship matrix joins groups of about
#' 200 or more. A large effect of a set that 30% carry is then up to 0.14 too small.
#'
#' @section What the models assume:
#' A rare variant belongs to one ancestry or centre, so the model must be right for that part of the
#' study. [rv_null()] warns if the residuals of an age at onset, an ordered trait or a count vary
#' over 1.1 times as much as the model allows at either end of a covariate. A milder flaw, or one in
#' a small group, can pass unseen. The table gives the rate of false positives over the level, for
#' burden and SKAT at 0.01 and 0.001, with ten carriers who are all in a cohort of 400 among 4,000.
#'
#' | Flaw | Rate | Warning | Remedy |
#' |---|---|---|---|
#' | the cohort's onsets are early | 3.0 to 8.7 | yes | `strata(cohort)`: 0.9 to 1.2 |
#' | the same, with 15% events | 1.3 to 2.2 | no | the same |
#' | the cohort's onsets are late | 0.1 to 0.3 | no | the same |
#' | a cohort followed for longer, and not in the model | 1.4 to 6.1 | no | make it a covariate |
#' | onsets known only at 4 visits | 0.9 to 1.1 | no | none needed |
#' | 4 visits, and the cohort is at high risk | 0.3 to 0.6 | no | none |
#' | 4 visits, 80% events and `ties = "breslow"` | 0.1 to 0.3 | no | keep `"efron"` |
#' | 30% are prevalent cases, at time 0 | 0.7 to 1.0 | no | none needed |
#' | the cohort's grades are 1.5 times as spread | 2.4 to 8.9 | yes | test it apart |
#' | 1.2 times as spread | 1.6 to 3.3 | in a third | the same |
#' | 0.7 times as spread | 0.1 to 0.3 | no | the same |
#' | counts with mean 2, and 30% of the cohort's set to 0 | 4 to 13 | yes | test it apart |
#' | counts with mean 8, and 1% set to 0 | 1.4 to 2.4 | yes | `family = "ordinal"` |
#' | counts with mean 0.3, and 30% set to 0 | 0.9 to 2.4 | no | the same |
#' | counts out of 4 | under 0.1 | no | the same |
#'
#' @eval describe_relatives_sizes()
#' @eval describe_design_sizes()
#' @eval describe_count_and_cox_sizes()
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
