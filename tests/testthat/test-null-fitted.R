test_that("a fitted lm or glm keeps its offsets, its subset and its dropped rows", {
  withr::local_seed(1)
  study <- simulate_families()
  people <- study$people
  people$x1[1:5] <- NA
  kept <- people[!is.na(people$x1) & people$family > 3, ]
  fit <- stats::glm(ill ~ x1, stats::binomial, people, offset = x2, subset = family > 3)
  expect_equal(
    burden_row(study, rv_null(fit)), burden_row(study, rv_null(ill ~ x1 + offset(x2), kept))
  )

  unnamed <- people[names(people) != "IID"]
  by_position <- rv_null(stats::lm(y ~ 0 + factor(x2) + x1, unnamed))
  expect_equal(
    burden_row(study, by_position), burden_row(study, rv_null(y ~ x2 + x1, people[-(1:5), ]))
  )
})

test_that("what cannot be honoured is refused by name", {
  withr::local_seed(2)
  people <- simulate_families()$people
  expect_error(rv_null(stats::lm(y ~ x1, people, weights = family)), "weights")
  expect_error(rv_null(stats::glm(count ~ x1, stats::quasipoisson, people)), "quasipoisson")
  expect_error(rv_null(stats::lm(y ~ 0 + x1, people)), "no intercept")
  expect_error(rv_null(stats::lm(cbind(y, count) ~ x1, people)), "mlm")
  fit <- stats::lm(y ~ x1, people)
  people$y <- rev(people$y)
  expect_error(rv_null(fit), "have changed since")
})

test_that("rank_normal tests the normal scores of the residuals", {
  withr::local_seed(3)
  study <- simulate_families()
  people <- study$people
  people$scores <- stats::qnorm((rank(stats::resid(stats::lm(exp(y) ~ x1, people))) - 0.5) / 400)
  expect_warning(
    ranked <- rv_null(exp(y) ~ x1, people, rank_normal = TRUE, variance = ~1), "logarithm"
  )
  by_hand <- rv_null(scores ~ x1, people, variance = ~1)
  expect_equal(burden_row(study, ranked), burden_row(study, by_hand))
  expect_error(rv_null(ill ~ x1, people, rank_normal = TRUE), "this is a binary trait")
})

test_that("data sorted since the fit are refused, even if every term is transformed", {
  withr::local_seed(3)
  people <- simulate_families()$people
  fits <- list(
    stats::lm(exp(y) ~ scale(x1), people), stats::lm(exp(y) ~ 1, people),
    stats::glm(I(ill > 0) ~ poly(x1, 2), stats::binomial, people)
  )
  apart <- stats::lm(people$y ~ people$x1)
  for (fit in c(fits, list(apart))) expect_identical(nobs(rv_null(fit, people)), 400L)
  people <- data.frame(people[order(people$x1), ], row.names = NULL)
  for (fit in fits) expect_error(rv_null(fit), "have changed since")
  expect_error(rv_null(apart, people), "have changed since")
})

test_that("matrix columns and named vectors are taken", {
  withr::local_seed(4)
  study <- simulate_families()
  people <- study$people
  people$x1[3] <- NA
  expected <- burden_row(study, suppressMessages(rv_null(y ~ x1 + x2, people)))
  people$both <- cbind(people$x1, people$x2)
  expect_equal(burden_row(study, rv_null(stats::lm(y ~ both, people))), expected)
  named <- stats::setNames(people$y, people$IID)
  both <- people$both
  expect_equal(burden_row(study, rv_null(stats::lm(named ~ both))), expected)
})
