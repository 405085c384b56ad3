test_that("a given variance makes the fit, the test and the effect those of a weighted lm()", {
  withr::local_seed(1)
  study <- uneven_study()
  people <- study$people
  expect_no_message(null <- rv_null(y ~ age, people, variance = ~ancestry))
  expect_output(print(null), "variance of `y` depends on ancestry")
  weights <- deviations_of(null)^-2
  fit <- stats::lm(y ~ age, people, weights = weights)
  expect_equal(coef(null), coef(fit))
  expect_equal(stats::sigma(fit), 1)
  expect_ratio(deviations_of(null), stats::ave(residuals(fit), people$ancestry, FUN = sd), 0.02)

  burden <- rowSums(study$g)
  row <- quiet_test(study$g, null, "sum", "asymptotic")
  expect_equal(row$statistic, weighted_z(y ~ age, people, burden, weights))
  effect <- coef(summary(stats::lm(y ~ age + burden, people, weights = weights)))["burden", ]
  expect_equal(c(row$beta, row$beta_se), unname(effect[1:2]))
})

test_that("the data find a factor's levels, and clusters in any order along a component", {
  withr::local_seed(2)
  people <- uneven_study(6000)$people
  expect_message(null <- rv_null(y ~ age + ancestry, people), "depends on ancestryB, ancestryC:")
  expect_ratio(deviations_of(null), people$deviation, 0.06)
  expect_message(null <- rv_null(y ~ age + PC1, people), "depends on PC1:")
  expect_ratio(tapply(deviations_of(null), people$ancestry, mean), c(1.4, 0.8, 1), 0.06)
  expect_true(null$normal)
  again <- quiet_null(y ~ age + PC1, people[6000:1, ])
  expect_identical(again$engine, null$engine)
})

test_that("one variance is left alone, whatever the trait's shape", {
  withr::local_seed(3)
  outlier <- function(n) c(1000, stats::rnorm(n - 1))
  for (noise in list(stats::rnorm, stats::rlnorm, function(n) stats::rt(n, 3), outlier)) {
    people <- uneven_study(600, c(1, 1, 1), noise(600))$people
    expect_no_message(null <- rv_null(y ~ age + ancestry + PC1, people))
    expect_identical(null$engine, rv_null(y ~ age + ancestry + PC1, people, variance = ~1)$engine)
  }
  people <- uneven_study()$people
  null <- rv_null(y ~ age + ancestry, people, variance = ~1)
  expect_equal(coef(null), coef(stats::lm(y ~ age + ancestry, people)))
})

test_that("permutation hands out standardised residuals", {
  withr::local_seed(4)
  study <- uneven_study(600, z = stats::rexp(600) - 1)
  null <- study$null <- rv_null(y ~ age, study$people, variance = ~ancestry)
  deviations <- deviations_of(null)
  adjusted <- stats::lm.fit(cbind(1, study$people$age) / deviations, study$g / deviations)$residuals
  standardised <- residuals(null) / deviations
  expected <- crossprod(replicate(10000, sample(standardised)), adjusted)
  drawn <- engine_draws(study, "permutation", 20000) * mean(deviations^-2)
  expect_ratio(apply(drawn, 2, sd), apply(expected, 2, sd), 0.04)
  expect_ratio(apply(drawn, 2, quantile, 0.99), apply(expected, 2, quantile, 0.99), 0.08)
})

test_that("relatives and repeated measures do not pass for unequal variances", {
  withr::local_seed(5)
  family <- rep(1:60, each = 10)
  pairs <- group_source(family)
  finds_term <- function(design) {
    model <- first_variance_model(design)
    residuals <- tamed_residuals(weighted_fit(design), model$extremes)
    !is.null(with_next_term(model, residuals, design))
  }
  fires <- replicate(100, {
    y <- stats::rnorm(60, 0, 2)[family] + stats::rnorm(600)
    x <- cbind("(Intercept)" = 1, PC1 = stats::rnorm(60)[family])
    design <- list(y = y, x = x, offset = 0, family = "gaussian")
    parts <- list(
      list(), list(families = list(by_row = cbind(family))),
      list(kinship = c(pairs, list(by_row = 1:600)))
    )
    vapply(parts, function(part) finds_term(c(design, part)), NA)
  })
  expect_gt(mean(fires[1, ]), 0.4)
  expect_lt(mean(fires[2, ]), 0.03)
  expect_identical(fires[3, ], fires[2, ])
})

test_that("relatives keep their own deviations, and the model says so", {
  skip_if_not_installed("lme4")
  withr::local_seed(6)
  z <- sqrt(0.4) * rep(stats::rnorm(300), each = 2) + sqrt(0.6) * stats::rnorm(600)
  study <- uneven_study(600, z = z)
  people <- study$people
  siblings <- outer(people$family, people$family, `==`) - diag(600)
  kinship <- structure(diag(600) + siblings / 2, dimnames = list(people$IID, people$IID))
  expect_message(grouped <- rv_null(y ~ ancestry + (1 | family), people), "depends on ancestry")
  for (null in list(grouped, quiet_null(y ~ ancestry, people, kinship = kinship))) {
    expect_output(print(null), "depends on ancestry")
    covariance <- (diag(600) + null$relatives$correlations * siblings) *
      tcrossprod(deviations_of(null))
    expected <- dense_score(study$g, people$y, stats::model.matrix(~ancestry, people), covariance)
    expect_equal(quiet_test(study$g, null, "score", "asymptotic")$statistic, expected)
  }
  expect_message(
    rv_null(y ~ ancestry + (1 | family), people, rank_normal = TRUE), "evened out before ranking"
  )
  people$y <- people$deviation * (exp(z / 2) - exp(1 / 8))
  null <- quiet_null(y ~ ancestry, people, kinship = kinship)
  expect_false(null$normal)
  expect_ratio(null$relatives$correlations, 0.4, 0.3)
})

test_that("ranks are of the standardised residuals", {
  withr::local_seed(7)
  people <- uneven_study(z = stats::rexp(1500) - 1)$people
  weighted <- quiet_null(y ~ age + ancestry, people)
  scores <- stats::qnorm((rank(residuals(weighted) / deviations_of(weighted)) - 0.5) / 1500)
  expect_message(null <- rv_null(y ~ age + ancestry, people, rank_normal = TRUE), "evened out")
  expect_equal(unname(fitted(null) + residuals(null)), unname(scores))
})

test_that("a detection limit gives the group that is more often above it a larger deviation", {
  withr::local_seed(8)
  people <- uneven_study(3000, c(1, 1, 1))$people
  people$y <- pmax(people$y + (people$ancestry == "A"), 1)
  null <- quiet_null(y ~ ancestry, people, rank_normal = TRUE)
  third <- tapply(abs(residuals(null) / deviations_of(null))^3, people$ancestry == "A", mean)
  expect_ratio(third[[1]], third[[2]], 0.1)
  expect_gt(deviations_of(null)[1], deviations_of(null)[3000])
})

test_that("conditioning, rv_variants() and rv_adjust() keep the variance", {
  withr::local_seed(9)
  study <- uneven_study(600)
  people <- cbind(study$people, known = study$g[, 4])
  null <- rv_null(y ~ age, people, variance = ~ancestry)
  by_hand <- rv_null(y ~ age + known, people, variance = ~ancestry)
  sets <- list(a = 1:3)
  row <- quiet_scan(study$g, null, sets, "sum", "asymptotic", max_maf = 0.5, condition = "v4")
  weights <- deviations_of(by_hand)^-2
  expect_equal(row$statistic, weighted_z(y ~ age + known, people, rowSums(study$g[, 1:3]), weights))

  variants <- suppressMessages(rv_variants(study$g, null, resamples = 99, seed = 1))
  z <- apply(study$g, 2, weighted_z, formula = y ~ age, people = people, deviations_of(null)^-2)
  expect_equal(variants$z, unname(z[variants$variant]))

  drawn <- replicate(50, draw_trait(null) - null$fitted)
  squares <- rowMeans(drawn^2) / null$deviations^2
  expect_ratio(tapply(squares, null$deviations, mean), rep(1, 3), 0.05)
  # With one set there is nothing to correct for.
  result <- suppressMessages(rv_scan(study$g, null, sets, "sum", max_maf = 0.5))
  for (correction in c("permutation", "monte_carlo")) {
    adjusted <- suppressMessages(
      rv_adjust(result, correction, study$g, null, sets, "sum", seed = 1, repeats = 49)
    )
    expect_lt(abs(adjusted$p_adjusted - result$p_value), 0.2)
  }
})

test_that("each chromosome's fit with predictions has the variance", {
  withr::local_seed(10)
  cohort <- predicted_cohort(chroms = c("1", "2"))
  people <- cohort$people
  cohort$people$y <- people$y + 12 * people$male * stats::rnorm(600)
  null <- quiet_null(y ~ x1 + male, cohort$people, predictions = cohort$loco)
  offsets <- cohort$loco * stats::sigma(stats::lm(y ~ x1 + male, cohort$people))
  expect_same_rows(
    quiet_scan(cohort$genotypes, null, cohort$sets, "sum", "asymptotic"),
    scan_by_hand(cohort, y ~ x1 + male, offsets, "sum", "asymptotic")
  )
  expect_equal(predicted_null(null, 1)$unequal_variance$covariates, "male")
})

test_that("a group in which the trait does not vary is reported, and gets no weight of its own", {
  withr::local_seed(11)
  people <- uneven_study(600)$people
  people$y[people$ancestry == "B"] <- 0
  expect_warning(null <- rv_null(y ~ ancestry, people), "differs over 100-fold")
  expect_null(null$deviations)
  expect_error(rv_null(y ~ ancestry, people, variance = ~ancestry), "differs over 100-fold")
})

test_that("`variance` is checked, and its missing values drop samples", {
  withr::local_seed(12)
  people <- uneven_study(300)$people
  refuses <- function(given, text) expect_error(rv_null(y ~ age, people, variance = given), text)
  refuses("ancestry", "one-sided formula")
  refuses(y ~ ancestry, "one-sided formula")
  refuses(~., "Name its columns")
  refuses(~ ancestry - 1, "Name its columns")
  refuses(~ log(abs(y)), "the trait `y` itself")
  refuses(~absent, "absent")
  expect_error(rv_null(I(y > 0) ~ age, people, variance = ~ancestry), "for a quantitative trait")
  people$ancestry[1:5] <- NA
  expect_equal(nobs(quiet_null(y ~ age, people, variance = ~ancestry)), 295)
})

test_that("a random slope leaves no variance to choose", {
  skip_if_not_installed("lme4")
  withr::local_seed(13)
  people <- uneven_study(300, c(2, 1, 1))$people
  people$family <- rep(1:50, each = 6)
  formula <- y ~ ancestry + (age | family)
  expect_null(quiet_null(formula, people, rank_normal = TRUE)$unequal_variance)
  expect_error(rv_null(formula, people, variance = ~ancestry), "all intercepts")
})
