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
  expect_equal(
    burden_row(study, rv_null(exp(y) ~ x1, people, rank_normal = TRUE)),
    burden_row(study, rv_null(scores ~ x1, people))
  )
  expect_error(rv_null(ill ~ x1, people, rank_normal = TRUE), "this is a binary trait")
})
