skip_if_not_installed("MASS")

# A study whose counts are Poisson, with each sample's rate multiplied by `rates`.
simulate_counts <- function(n, mean, rates = stats::rgamma(n, 2, 2), counts = c(3, 8, 30)) {
  study <- simulate_study(n, counts)
  study$people$years <- stats::runif(n, 0.5, 1.5)
  study$people$count <- stats::rpois(
    n, mean * study$people$years * exp(0.4 * study$people$x1) * rates
  )
  study
}

count_model <- count ~ x1 + x2 + offset(log(years))

test_that("the fit is glm.nb()'s, and so is a model made from that", {
  withr::local_seed(1)
  for (mean in c(0.5, 200)) {
    study <- simulate_counts(1500, mean)
    peer <- MASS::glm.nb(count_model, study$people, control = stats::glm.control(1e-10, 100))
    null <- rv_null(count_model, study$people, "negbin")
    expect_equal(coef(null), coef(peer), tolerance = 1e-5)
    expect_ratio(null$theta, peer$theta, 1e-4)
    expect_output(print(null), paste("overdispersed: theta is", signif(peer$theta, 3)))

    variance <- fitted(peer) / (1 + fitted(peer) / peer$theta)
    adjusted <- stats::lm.wfit(stats::model.matrix(peer), study$g, variance)$residuals
    scores <- crossprod(study$g, (peer$y / fitted(peer) - 1) * variance)
    expected <- drop(crossprod(scores, solve(crossprod(adjusted, variance * adjusted), scores)))
    expect_ratio(quiet_test(study$g, null, "score", "asymptotic")$statistic, expected, 1e-4)
    expect_equal(burden_row(study, rv_null(peer, study$people)), burden_row(study, null))
  }
})

test_that("a large effect is near the one that glm.nb() fits", {
  withr::local_seed(2)
  study <- simulate_counts(1500, 3, counts = c(20, 40))
  study$people$burden <- rowSums(study$g)
  study$people$count <- stats::rnbinom(1500, 2, mu = 3 * exp(0.8 * study$people$burden))
  peer <- MASS::glm.nb(count ~ x1 + burden, study$people)
  row <- burden_row(study, rv_null(count ~ x1, study$people, "negbin"))
  expect_lt(abs(row$beta - coef(peer)[["burden"]]), 0.03)
  expect_ratio(row$beta_se, sqrt(stats::vcov(peer)["burden", "burden"]), 0.1)
})

test_that("draws have the scores' covariance, for small, large and long-tailed counts", {
  withr::local_seed(3)
  studies <- list(
    simulate_counts(2000, 0.3), simulate_counts(2000, 500),
    simulate_counts(2000, 20, stats::rlnorm(2000, 0, 0.7))
  )
  for (study in studies) {
    study$null <- suppressWarnings(rv_null(count_model, study$people, "negbin"))
    drawn <- engine_draws(study, "bootstrap", 5e4)
    normal <- engine_draws(study, "perturbation", 1e5)
    expect_ratio(diag(stats::cov(drawn)), diag(stats::cov(normal)), 0.05)
    expect_lt(max(abs(colMeans(drawn)) / apply(drawn, 2, stats::sd)), 0.04)
  }
})

test_that("the far tail is that of the carriers' share of the total count", {
  withr::local_seed(4)
  people <- data.frame(count = stats::rnbinom(20000, 2, mu = 3))
  for (each in c(8, 14)) {
    people$count[1:10] <- each
    null <- rv_null(count ~ 1, people, "negbin")
    # Given the total, the carriers' sum is beta-binomial.
    total <- sum(people$count)
    sums <- seq(10 * each, 1000)
    own <- 10 * null$theta
    others <- 19990 * null$theta
    exact <- sum(exp(
      lchoose(total, sums) + lbeta(sums + own, total - sums + others) - lbeta(own, others)
    ))
    expect_within_error(quiet_test(rep(1:0, c(10, 19990)), null, "sum", seed = 1), exact)
  }
  expect_lt(exact, 1e-9)
})

test_that("log-normal rates get a longer tail than the gamma law's", {
  withr::local_seed(5)
  people <- data.frame(count = stats::rpois(20000, 20 * stats::rlnorm(20000, 0, 0.7)))
  null <- rv_null(count ~ 1, people, "negbin")
  expect_output(print(null), "tails are fitted from the data")
  carrier <- order(-people$count)[40]
  count <- people$count[carrier]
  rates <- stats::qlnorm(stats::ppoints(1e5), 0, 0.7)
  truth <- mean(stats::ppois(count - 1, 20 * rates, lower.tail = FALSE))
  gamma <- stats::pnbinom(count - 1, null$theta, mu = mean(people$count), lower.tail = FALSE)
  expect_lt(gamma, truth / 5)
  row <- quiet_test(replace(numeric(20000), carrier, 1), null, "sum", resamples = 1e5, seed = 1)
  expect_ratio(row$p_value, truth, 0.4)
})

test_that("counts with no extra variance get the Poisson model, and other traits are refused", {
  withr::local_seed(6)
  study <- simulate_counts(500, 2)
  study$people$even <- stats::rbinom(500, 20, 0.2)
  expect_message(null <- rv_null(even ~ x1, study$people, "negbin"), "gets the Poisson model")
  poisson <- rv_null(even ~ x1, study$people, "poisson")
  expect_equal(burden_row(study, null), burden_row(study, poisson))
  expect_error(rv_null(years ~ x1, study$people, "negbin"), "count")
  expect_error(rv_null(count ~ x1, study$people, stats::quasipoisson()), "negbin")
  expect_error(rv_null(MASS::glm.nb(count ~ 1, study$people, link = sqrt)), "sqrt link")
})

test_that("relatives' counts are drawn together", {
  withr::local_seed(7)
  study <- simulate_sibships(rep(4, 250), c(0.1, 1))
  study$people$count <- stats::qnbinom(stats::pnorm(study$people$normal), 2, mu = 5)
  study$null <- sibship_null(study, list(count ~ x + site, family = "negbin"))
  expect_lt(abs(study$null$relatives$correlations - 0.4), 0.1)
  drawn <- engine_draws(study, "bootstrap", 2e4)
  normal <- engine_draws(study, "perturbation", 1e5)
  expect_ratio(diag(stats::cov(drawn)), diag(stats::cov(normal)), 0.06)
})
