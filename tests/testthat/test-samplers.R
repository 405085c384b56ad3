test_that("carrier draws follow the enumerated law", {
  withr::local_seed(1)
  studies <- list(
    simulate_study(counts = c(1, 3, 7), pool = 9, homozygous = 0.2),
    simulate_study(counts = c(2, 8), cases = 0.03),
    simulate_study(counts = c(4, 4), cases = 0.5, covariates = FALSE),
    simulate_study(n = 12, counts = c(6, 6, 5, 6), cases = 0.5)
  )
  for (study in studies) {
    all <- reference_enumeration(reference_fit(study))
    expect_law(engine_draws(study, "carrier", 20000), all$u, all$weights)
  }
})

test_that("permuting a binary trait is the carrier law, unless residuals are asked for", {
  withr::local_seed(2)
  study <- simulate_study()
  expect_identical(engine_draws(study, "permutation", 600), engine_draws(study, "carrier", 600))
  fit <- reference_fit(study)
  expect_warning(
    drawn <- engine_draws(study, "permutation", 5000, control = rv_control(permute = "residuals")),
    "not valid"
  )
  expect_same_law(drawn, crossprod(replicate(5000, sample(fit$y - fit$mu)), fit$g))
})

test_that("permutation draws follow the enumerated law", {
  withr::local_seed(3)
  study <- simulate_study(n = 7, counts = c(1, 2), cases = NA, covariates = FALSE)
  fit <- reference_fit(study)
  carriers <- which(rowSums(fit$g) > 0)
  picks <- as.matrix(expand.grid(rep(list(1:7), length(carriers))))
  picks <- picks[apply(picks, 1, anyDuplicated) == 0, ]
  u <- matrix((fit$y - fit$mu)[picks], nrow(picks)) %*% fit$g[carriers, ]
  expect_law(engine_draws(study, "permutation", 20000), u, rep(1 / nrow(u), nrow(u)))
})

test_that("permutation matches permuting every sample, whether carriers are few or many", {
  withr::local_seed(4)
  for (shape in list(c(1700, 1), c(300, 12), c(60, 25))) {
    study <- simulate_study(n = shape[1], counts = shape[2] + 0:1, cases = NA)
    fit <- reference_fit(study)
    drawn <- engine_draws(study, "permutation", 50000)
    expect_same_law(drawn, reference_permutation(fit, 3000))
    # Deleted residuals vary more than the errors do, by the mean leverage of the two covariates.
    expect_equal(stats::cov(drawn), fit$v * (1 + 2 / shape[1]), tolerance = 0.03)
  }
})

test_that("bootstrap draws follow the enumerated law when everyone is a carrier", {
  withr::local_seed(5)
  study <- simulate_study(n = 8, counts = c(4, 4, 4, 4, 4, 4), cases = 0.5, covariates = FALSE)
  fit <- reference_fit(study)
  expect_true(all(rowSums(fit$g) > 0))
  labels <- as.matrix(expand.grid(rep(list(0:1), 8)))
  u <- (labels - 0.5) %*% fit$adjusted
  expect_law(engine_draws(study, "bootstrap", 20000), u, rep(1 / 256, 256))
})

test_that("the bootstrap matches one Newton step, and a refit, on every sample", {
  withr::local_seed(6)
  study <- simulate_study(n = 300, counts = c(20, 1, 3, 9, 40))
  fit <- reference_fit(study)
  drawn <- engine_draws(study, "bootstrap", 50000)
  expect_equal(stats::cov(drawn), fit$v, tolerance = 0.03)
  expect_same_law(drawn, reference_one_step(fit, 5000))
  refitted <- engine_draws(study, "bootstrap", 10000, control = rv_control(bootstrap = "refit"))
  expect_same_law(refitted, reference_refit(fit, 1000))
  expect_same_law(refitted, drawn)
})

test_that("perturbation draws are normal with the scores' covariance, even a singular one", {
  withr::local_seed(7)
  study <- simulate_study(counts = c(6, 2, 9, 4), pool = 12)
  study$g[, 4] <- study$g[, 1]
  fit <- reference_fit(study)
  drawn <- engine_draws(study, "perturbation", 2e5)
  expect_equal(stats::cov(drawn), fit$v, tolerance = 0.015)
  expect_equal(drawn[, 4], drawn[, 1])
  expect_same_law(drawn[1:20000, ], reference_gaussian(fit, 5000))
  edges <- stats::qnorm(c(0, 1e-4, 1e-3, 1:99 / 100, 1 - 1e-3, 1 - 1e-4, 1), sd = sqrt(fit$v[3, 3]))
  expect_law(
    cbind(findInterval(drawn[, 3], edges)), cbind(seq_along(edges[-1])),
    diff(stats::pnorm(edges, sd = sqrt(fit$v[3, 3])))
  )
})

# With one two-level covariate, the law given the covariate's total is two hypergeometrics.
test_that("conditional draws are close to permuting within strata, which carrier draws are not", {
  stratum <- rep(0:1, c(1500, 300))
  people <- data.frame(stratum, y = c(rep(1:0, c(60, 1440)), rep(1:0, c(60, 240))))
  g <- cbind(replace(numeric(1800), 1701:1800, 1))
  study <- list(g = g, null = rv_null(y ~ stratum, people))
  upper_tail <- function(method) {
    cases <- round(engine_draws(study, method, 4e5) + 20)
    vapply(c(24, 27, 30), function(least) mean(cases >= least), 0)
  }
  expected <- stats::phyper(c(24, 27, 30) - 1, 60, 240, 100, lower.tail = FALSE)
  expect_ratio(upper_tail("conditional"), expected, 0.12)
  expect_gt(upper_tail("carrier")[3], 2 * expected[3])
})

test_that("conditional draws follow their own enumerated law", {
  withr::local_seed(8)
  study <- simulate_study(n = 60, counts = c(2, 3, 5))
  fit <- reference_fit(study)
  all <- reference_enumeration(fit)
  weights <- all$weights * reference_balance(fit, all$labels)
  expect_law(engine_draws(study, "conditional", 50000), all$u, weights / sum(weights))
})

test_that("normal scores drawn without a matrix have the scores' covariance", {
  withr::local_seed(21)
  study <- simulate_study(n = 3000, counts = rep(c(1, 2, 3, 9), 25), homozygous = 0.1)
  study$g[, 100] <- study$g[, 96]
  x <- cbind(1, study$people$x1, study$people$x2)
  v <- unname(fitted(study$null) * (1 - fitted(study$null)))
  adjusted <- stats::lm.wfit(x, study$g, v)$residuals
  expected <- crossprod(adjusted, v * adjusted)
  drawn <- engine_draws(study, "perturbation", 50000)
  expect_ratio(
    c(diag(stats::cov(drawn)), stats::var(rowSums(drawn))), c(diag(expected), sum(expected)), 0.03
  )
  expect_lt(max(abs(stats::cor(drawn) - stats::cov2cor(expected))), 0.025)
})
