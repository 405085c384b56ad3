# A set with a large effect, in families of four that share it in part.
large_effect <- function(share, effect, n = 1200) {
  family <- rep(seq_len(n / 4), each = 4)
  g <- stats::rbinom(n, 1, share / 2) + stats::rbinom(n / 2, 1, share / 2)[(seq_len(n) + 1) %/% 2]
  x <- stats::rnorm(n) + g / 2
  data.frame(IID = sprintf("S%04d", seq_len(n)), family, g, x, risk = x / 2 + effect * g)
}

effect_of <- function(formula, people, ...) {
  null <- suppressWarnings(rv_null(formula, people, ...))
  first <- !duplicated(people$IID)
  g <- matrix(people$g[first], dimnames = list(people$IID[first], NULL))
  unlist(quiet_test(g, null, "sum", "asymptotic")[c("beta", "beta_se")], use.names = FALSE)
}

expect_full_fit <- function(effect, beta, error) {
  expect_lt(abs(effect[1] - beta), 0.05)
  expect_ratio(effect[2], error, 0.05)
}

test_that("a large hazard ratio is coxph's, with ties, delayed entry and strata of any size", {
  skip_if_not_installed("survival")
  withr::local_package("survival")
  withr::local_seed(1)
  people <- large_effect(0.3, 2)
  people$onset <- ceiling(10 * stats::rexp(1200, exp(people$risk)))
  people <- transform(people, time = pmin(onset, 8), event = onset <= 8)
  people$entry <- floor(people$time * stats::runif(1200) * (people$family %% 2))
  formulas <- list(
    Surv(time, event) ~ 1, Surv(entry, time, event) ~ x + strata(family %% 3),
    Surv(time, event) ~ x + strata(family)
  )
  for (formula in formulas) {
    for (ties in c("efron", "breslow")) {
      full <- coxph(stats::update(formula, . ~ g + .), people, ties = ties)
      expect_full_fit(effect_of(formula, people, ties = ties), coef(full)[[1]], sqrt(full$var[1]))
    }
  }
})

test_that("matched pairs give Firth's ratio of the discordant pairs, even if it has a 0", {
  skip_if_not_installed("survival")
  people <- data.frame(IID = paste0("S", 1:600), pair = rep(1:300, each = 2), time = 1:2, event = 1)
  for (first in c(3, 15, 20)) {
    people$g <- replace(numeric(600), 2 * 1:20 - (1:20 <= first), 1)
    effect <- effect_of(Surv(time, event) ~ strata(pair), people)
    expect_equal(effect[1], log((first + 0.5) / (20.5 - first)), tolerance = 0.002)
  }
})

test_that("a common set's large effect on an ordered trait is polr's", {
  skip_if_not_installed("MASS")
  withr::local_seed(2)
  for (effect in c(-2, 3)) {
    people <- large_effect(0.3, effect)
    people$y <- ordered(findInterval(people$risk + stats::rlogis(1200), c(-1, 1, 3)))
    full <- summary(MASS::polr(y ~ g + x, people, Hess = TRUE))$coefficients
    expect_full_fit(effect_of(y ~ x, people), full[1, 1], full[1, 2])
  }
})

test_that("a large effect on a repeated binary trait is glmer's", {
  skip_if_not_installed("lme4")
  withr::local_seed(3)
  people <- large_effect(0.2, 2.5)
  person <- rep(1:1200, rep(1:3, 400))
  visits <- people[person, ]
  visits$y <- stats::rbinom(2400, 1, stats::plogis(visits$risk + stats::rnorm(1200)[person] - 2.5))
  formula <- y ~ x + (1 | family) + (1 | IID)
  full <- suppressMessages(
    lme4::glmer(stats::update(formula, . ~ g + .), visits, stats::binomial, nAGQ = 0)
  )
  full <- stats::coef(summary(full))
  expect_full_fit(effect_of(formula, visits), full["g", 1], full["g", 2])
})

test_that("a large set's modest effect is that of Firth's full fit", {
  withr::local_seed(5)
  people <- data.frame(x = stats::rnorm(2e4), group = rep(1:0, c(3000, 17000)))
  g <- stats::rbinom(2e4, 1, 0.01 + 0.1 * people$group)
  for (effect in c(-0.5, 0, 0.7, 2)) {
    people$y <- stats::rbinom(2e4, 1, stats::plogis(people$x / 2 + effect * g - 4.5))
    x <- cbind(1, people$x, people$group, g)
    full <- numeric(4)
    for (iteration in 1:25) {
      means <- stats::plogis(drop(x %*% (full + c(-4.5, 0, 0, 0))))
      inverse <- solve(crossprod(x * sqrt(means * (1 - means))))
      leverages <- rowSums(x %*% inverse * x) * means * (1 - means)
      step <- drop(inverse %*% crossprod(x, people$y - means + leverages * (0.5 - means)))
      full <- full + step / max(1, abs(step))
    }
    row <- quiet_test(matrix(g), rv_null(y ~ x + group, people), "sum", "asymptotic")
    expect_lt(abs(row$beta - full[4]), 0.03 * row$beta_se)
    expect_ratio(row$beta_se, sqrt(inverse[4, 4]), 0.01)
  }
})

test_that("effects are finite when the carriers are the cases, or some of them", {
  skip_if_not_installed("lme4")
  skip_if_not_installed("survival")
  withr::local_seed(4)
  for (others in c(0, 0.1)) {
    people <- large_effect(0.03, 0)
    people$y <- pmax(people$g > 0, stats::rbinom(1200, 1, others))
    people$time <- ifelse(people$g > 0, 0, 1) + stats::runif(1200)
    people$grade <- ordered(ifelse(people$g > 0, 3, stats::rbinom(1200, 1, 0.5) + people$y))
    people$g <- pmin(people$g, 1)
    for (formula in list(y ~ x + (1 | family), Surv(time, y) ~ x, grade ~ x)) {
      effect <- effect_of(formula, people)
      expect_true(effect[1] > 4 && effect[1] < 25, label = deparse(formula))
      expect_true(effect[2] > 1 && effect[2] < 3, label = deparse(formula))
    }
  }
})
