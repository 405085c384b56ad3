skip_if_not_installed("survival")
withr::local_package("survival")

score_test <- function(formula, added, people, ties) {
  fit <- survival::coxph(formula, people, ties = ties, eps = 1e-11, toler.chol = 1e-13)
  start <- c(fit$coefficients, numeric(length(added)))
  grown <- stats::update(formula, stats::reformulate(c(".", added), "."))
  survival::coxph(grown, people, ties = ties, init = start, iter.max = 0)$score
}

test_that("burden and the joint score are coxph's score tests, with ties, strata and late entry", {
  withr::local_seed(1)
  study <- simulate_families()
  people <- cbind(study$people, study$g)
  formulas <- list(
    Surv(time, event) ~ 1, Surv(time + x1 / 100, event) ~ x1 + x2,
    Surv(time, event) ~ x1 + strata(x2), Surv(entry, time, event) ~ x1 + strata(x2) + offset(y / 5)
  )
  for (formula in formulas) {
    for (ties in c("efron", "breslow")) {
      null <- rv_null(formula, people, ties = ties)
      result <- quiet_test(study$g, null, c("sum", "score"), "asymptotic")
      expected <- sapply(
        list("burden", colnames(study$g)), score_test, formula = formula, people = people,
        ties = ties
      )
      expect_ratio(result$statistic^(2:1), expected, 1e-6)
    }
  }
})

test_that("neither a shift between strata nor a covariate's unit changes a p-value", {
  withr::local_seed(7)
  study <- simulate_families()
  p_of <- function(formula) burden_row(study, rv_null(formula, study$people))$p_value
  plain <- p_of(Surv(time, event) ~ x1 + y + strata(x2))
  expect_ratio(p_of(Surv(time, event) ~ x1 + y + strata(x2) + offset(40 * x2)), plain, 1e-6)
  expect_ratio(p_of(Surv(time, event) ~ I(x1 + 200 * x2) + y + strata(x2)), plain, 1e-6)
  expect_ratio(p_of(Surv(time, event) ~ I(x1 * 1e9) + y + strata(x2)), plain, 1e-6)
})

test_that("the bootstrap draws each carrier's onset and censors it, and reaches the far tail", {
  withr::local_seed(2)
  onset <- stats::rexp(4000, 0.03)
  g <- rep(1:0, c(20, 3980))
  for (events in c(3, 10)) {
    onset[1:20] <- c(stats::runif(events), rep(2, 20 - events))
    null <- rv_null(Surv(pmin(onset, 1), onset < 1) ~ 1, data.frame(onset))
    # Everyone's follow-up ends at 1, so the events are binomial and their times nearly uniform.
    horizon <- max(fitted(null))
    expect_equal(null$engine$law$onsets$horizon, rep(horizon, 4000))
    observed <- sum(residuals(null)[1:20])
    share <- sum(fitted(null)[1:20]) / sum(onset < 1)
    beyond <- vapply(1:20, function(d) {
      borne <- rowSums(matrix(stats::qexp(stats::runif(5000 * d) * stats::pexp(horizon)), 5000))
      scores <- (d - borne - (20 - d) * horizon) * (1 - share)
      mean(stats::pnorm(scores, observed, share * sqrt((1 - share) * sum(onset < 1))))
    }, 0)
    result <- quiet_test(g, null, "burden", seed = 1)
    expect_within_error(result, sum(stats::dbinom(1:20, 20, stats::pexp(horizon)) * beyond))
  }
  expect_identical(result$method, "bootstrap_tail")
  expect_error(rv_test(g, null, "burden", "permutation"), "with a censored trait")
  expect_error(rv_test(g, null, "kbac"), "this is a censored trait")
})

test_that("the bootstrap standardises by information that the carriers' onsets do not move", {
  withr::local_seed(6)
  people <- data.frame(onset = stats::rexp(2000))
  g <- rep(1:0, c(10, 1990))
  information <- function(first_onsets, method) {
    people$onset[1:10] <- first_onsets
    null <- rv_null(Surv(pmin(onset, 1), onset < 1) ~ 1, people)
    row <- quiet_test(g, null, "vt", method, seed = 1)
    (sum(residuals(null)[1:10]) / row$statistic)^2
  }
  early <- 1:10 / 100
  late <- rep(2, 10)
  expect_ratio(information(early, "auto"), 10 * stats::pexp(1), 0.05)
  expect_ratio(information(late, "auto"), 10 * stats::pexp(1), 0.05)
  expect_lt(information(early, "asymptotic"), information(late, "asymptotic") / 10)
})

test_that("the hazard ratio is near coxph's, and a fitted model gives the same null", {
  withr::local_seed(3)
  study <- simulate_families(n = 1600, counts = c(30, 40, 60), effect = 0.6)
  people <- study$people
  people$x1[1:3] <- NA
  formula <- Surv(entry, time, event) ~ x1 + strata(x2)
  result <- burden_row(study, suppressMessages(rv_null(formula, people)))
  full <- survival::coxph(Surv(entry, time, event) ~ burden + x1 + strata(x2), people)
  expect_ratio(c(result$beta, result$beta_se), c(coef(full)[1], sqrt(stats::vcov(full)[1])), 0.05)
  expect_equal(burden_row(study, rv_null(survival::coxph(formula, people))), result)
})

test_that("what a Cox model cannot allow for is named", {
  withr::local_seed(4)
  people <- simulate_families()$people
  expect_error(rv_null(Surv(time, 0 * event) ~ x1, people), "constant")
  expect_error(rv_null(Surv(time, event) ~ x2 + strata(x2), people), "within the strata: \"x2\"")
  expect_error(rv_null(Surv(time, event, type = "left") ~ x1, people), "do not make a Cox model")
  expect_error(rv_null(Surv(time, event) ~ (x1 | family), people), "Random slopes are")
  expect_error(
    rv_null(survival::coxph(Surv(time, event) ~ x1, people, cluster = family)), "clusters"
  )
  people$spared <- people$event == 0 & people$x2 == 1
  expect_warning(rv_null(Surv(time, event) ~ x1 + spared, people), "one outcome: \"sparedTRUE\"")
})

test_that("ages at onset scan real exomes", {
  files <- shared_data("1000g", c("phenotypes.tsv", "exons_chr22.vcf.gz", "genes.tsv"))
  null <- rv_null(Surv(time, event) ~ sex + PC1 + PC2 + PC3 + PC4 + PC5, files[1])
  result <- quiet_scan(files[2], null, files[3], "burden", seed = 1)
  expect_setequal(result$status, c("ok", "no_variants"))
  expect_true("CHEK2" %in% result$set[order(result$p_value)[1:3]])
})

test_that("a set's variants get their Cox z, and the corrections that draw traits are refused", {
  withr::local_seed(5)
  study <- simulate_families()
  null <- rv_null(Surv(time, event) ~ x1, study$people)
  table <- rv_variants(study$g, null, resamples = 99)
  people <- cbind(study$people, study$g)
  expected <- sapply(
    table$variant, score_test, formula = Surv(time, event) ~ x1, people = people, ties = "efron"
  )
  expect_ratio(table$z^2, unname(expected), 1e-6)
  sets <- list(a = 1:5)
  result <- rv_scan(study$g, null, sets, max_maf = 0.5)
  expect_error(rv_adjust(result, "permutation", study$g, null, sets), "for a censored trait")
  expect_error(rv_variants(study$g, null, control = rv_control(coding = "dominant")), "coding")
})

test_that("a rule for ties is refused where it would be ignored", {
  withr::local_seed(1)
  people <- simulate_families()$people
  fit <- survival::coxph(survival::Surv(time, event) ~ x1, people)
  expect_error(rv_null(fit, people, ties = "breslow"), "`ties` is for a Cox model")
  expect_error(rv_null(y ~ x1, people, ties = "breslow"), "`ties` is for a Cox model")
})
