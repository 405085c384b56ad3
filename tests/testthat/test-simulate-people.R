test_that("cases and controls are those picked from a large population", {
  withr::local_seed(1)
  block <- function() reference_genotypes(2e5, c(0.1, 0.2), 0.8)
  population <- cbind(block(), block())
  ill <- stats::runif(2e5) < stats::plogis(stats::qlogis(0.05) + population[, 1])
  study <- dense_study(
    12000, 8000,
    variants = c(2, 2), frequency = c(0.1, 0.2, 0.1, 0.2), rho = 0.8, effects = c(1, 0, 0, 0)
  )
  expect_equal(study$data$y, rep(1:0, c(12000, 8000)))
  expect_same_patterns(study$genotypes[1:12000, ], population[ill, ])
  expect_same_patterns(study$genotypes[-(1:12000), ], population[!ill, ])
})

test_that("cases from a pool follow Bayes' rule", {
  study <- dense_study(5000, 1, pool = cbind(c(1, 0, 0, 0)), effects = 1, baseline = 0.1)
  chance <- stats::dbinom(0:2, 2, 0.25) * stats::plogis(stats::qlogis(0.1) + 0:2)
  expect_share(tabulate(study$genotypes[1:5000] + 1) / 5000, chance / sum(chance), 5000)
})

test_that("regression recovers the effects under every kind of sampling", {
  covariates <- function(n, alleles) {
    data.frame(x = stats::rnorm(n, alleles), z = stats::rbinom(n, 1, 0.5))
  }
  recovers <- function(intercept, family, ...) {
    study <- dense_study(
      ...,
      effects = c(0.5, 0), covariates = covariates, covariate_effects = c(0.3, -0.6)
    )
    fit <- stats::coef(summary(stats::glm(y ~ ., family, cbind(study$genotypes, study$data))))
    expect_lt(max(abs(fit[, 1] - c(intercept, 0.5, 0, 0.3, -0.6)) / fit[, 2], na.rm = TRUE), 4)
    study
  }
  recovers(NA, "binomial", cases = 4000, frequency = c(0.1, 0.2))
  recovers(NA, "binomial", cases = 4000, pool = rbind(diag(2), 0))
  recovers(-1, "binomial", n = 8000, frequency = c(0.1, 0.2), baseline = stats::plogis(-1))
  study <- recovers(0, "gaussian", n = 8000, trait = "quantitative", frequency = c(0.1, 0.2))
  slopes <- stats::coef(stats::lm(study$data$x ~ study$genotypes))
  expect_equal(unname(slopes), c(0, 1, 1), tolerance = 0.06)
})

test_that("a disease that never occurs is an error, not an endless loop", {
  expect_error(dense_study(5000, frequency = 0.001, effects = 1, baseline = 1e-12), "0 cases")
})
