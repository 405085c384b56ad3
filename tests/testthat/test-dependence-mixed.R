skip_if_not_installed("lme4")

family_matrix <- function(people) {
  membership <- Matrix::sparseMatrix(seq_len(nrow(people)), people$family, x = 1)
  rownames(membership) <- people$IID
  Matrix::tcrossprod(membership)
}

test_that("families and repeated measures give the score test of the dense covariance", {
  withr::local_seed(1)
  study <- simulate_families(n = 200)
  people <- study$people[sample(c(1:200, 1:120, 1:40)), ]
  people$y <- people$y + stats::rnorm(360, sd = 0.7)
  for (formula in list(y ~ x1 + (1 | IID), y ~ x1 + (1 | family) + (1 | IID))) {
    fit <- lme4::lmer(formula, people)
    shared <- as.matrix(Matrix::crossprod(lme4::getME(fit, "A")))
    covariance <- stats::sigma(fit)^2 * (diag(360) + shared)
    expected <- dense_score(study$g[people$IID, ], people$y, cbind(1, people$x1), covariance)
    for (null in list(rv_null(formula, people), rv_null(fit, people))) {
      expect_ratio(quiet_test(study$g, null, "score")$statistic, expected, 1e-3)
    }
  }
  expect_output(print(null), "200 samples in 360 rows")
  expect_error(rv_null(y ~ x1, people), "add \\(1 \\| IID\\)")
})

test_that("the burden test is close to lme4's likelihood ratio", {
  withr::local_seed(2)
  study <- simulate_families(n = 2000, counts = c(40, 60, 150), effect = 0.3)
  fit <- function(formula) lme4::lmer(formula, study$people, REML = FALSE)
  full <- fit(y ~ x1 + burden + (1 | family))
  result <- burden_row(study, rv_null(y ~ x1 + (1 | family), study$people))
  expect_ratio(
    result$statistic^2, stats::deviance(fit(y ~ x1 + (1 | family))) - stats::deviance(full), 0.02
  )
  expect_ratio(result$beta, lme4::fixef(full)[["burden"]], 0.02)

  fit <- function(formula) lme4::glmer(formula, study$people, stats::binomial, nAGQ = 0)
  log_likelihood <- function(formula) c(stats::logLik(fit(formula)))
  ratio <- 2 * log_likelihood(ill ~ x1 + burden + (1 | family)) -
    2 * log_likelihood(ill ~ x1 + (1 | family))
  expect_warning(null <- rv_null(fit(ill ~ x1 + (1 | family)), study$people), "conservative")
  # The likelihood ratio also feels how the Laplace correction changes with the burden.
  expect_ratio(burden_row(study, null)$statistic^2, ratio, 0.15)
  expect_identical(burden_row(study, null, "auto")$method, "bootstrap")
})

test_that("a kinship matrix of the same families gives the same p-values, at any scale and order", {
  withr::local_seed(3)
  study <- simulate_families()
  shuffle <- sample(400)
  kinship <- family_matrix(study$people)[shuffle, shuffle] / 2
  for (trait in c("y", "ill")) {
    run <- function(terms, g = study$g, ...) {
      null <- suppressWarnings(rv_null(stats::reformulate(terms, trait), study$people, ...))
      suppressWarnings(quiet_test(g, null, c("burden", "skato", "vt"), "asymptotic")$p_value)
    }
    families <- c("x1", "(1 | family)")
    expect_ratio(run("x1", kinship = kinship), run(families), 2e-3)
    expect_ratio(
      run("x1", study$g[-(1:30), ], kinship = as.matrix(kinship)),
      run(families, study$g[-(1:30), ]), 2e-3
    )
  }
})

test_that("bad kinship matrices, and methods that exchange samples, are refused by name", {
  withr::local_seed(4)
  study <- simulate_families(n = 80)
  kinship <- as.matrix(family_matrix(study$people))
  fit <- function(kinship) rv_null(y ~ x1, study$people, kinship = kinship)
  expect_error(fit(replace(kinship, 2, 0.5)), "not symmetric for \"S000[12]\", \"S000[12]\"")
  expect_error(fit(unname(kinship)), "row and its column names")
  expect_error(fit(replace(kinship, 1, NA)), "missing")
  expect_error(rv_test(study$g, fit(kinship), "aspu", "permutation"), "among relatives")
  expect_identical(quiet_test(study$g, fit(kinship), "aspu")$method, "perturbation")
  expect_warning(rv_null(exp(y) ~ (1 | family), study$people[c(1:80, 1), ]), "rank_normal")
  many <- data.frame(y = stats::rnorm(4400), centre = 1:2)
  expect_error(rv_null(y ~ (1 | centre), many), "join 2,200 rows")
})

test_that("SAIGE's family phenotypes scan with its genotypes", {
  files <- shared_data("formats", "SAIGE", c(
    "Prev_0.1_nfam_1000.pheno_seed_31_tau_1_pheno.txt", "genotype_100markers.bed"
  ))
  people <- read_table_file(files[1])
  # The file lists 1,000 families of ten, one after another.
  people$family <- (seq_len(nrow(people)) - 1) %/% 10
  null <- suppressWarnings(rv_null(y ~ x1 + x2 + (1 | family), people))
  sets <- split(paste0("rs", 1:100), rep(1:10, each = 10))
  result <- quiet_scan(files[2], null, sets, max_maf = 0.05, seed = 1)
  expect_gte(sum(result$status == "ok"), 10)
  expect_true(all(result$status %in% c("ok", "no_variants")))
})

test_that("a logical or is a covariate, and large covariates need no scaling", {
  withr::local_seed(11)
  study <- simulate_families()
  people <- study$people
  people$either <- people$x1 > 1 | people$x2 > 0
  people$year <- 1950 + round(8 * people$x1)
  row <- function(formula) burden_row(study, rv_null(formula, people))
  expect_equal(row(y ~ I(x1 > 1 | x2 > 0)), row(y ~ either))
  expect_equal(row(y ~ (1 | family) + I(x1 > 1 | x2 > 0)), row(y ~ either + (1 | family)))
  expect_equal(
    row(y ~ year + I(year^2) + (1 | family)), row(y ~ poly(year, 2) + (1 | family)),
    tolerance = 1e-4
  )
  formula <- y ~ x1 + (1 | family)
  expect_equal(
    coef(rv_null(formula, people)), lme4::fixef(lme4::lmer(formula, people)), tolerance = 1e-4
  )
})

test_that("a trait with nothing left to test, or that ranks cannot make normal, is named", {
  withr::local_seed(12)
  people <- simulate_families()$people
  expect_error(rv_null(y ~ x1 + (1 | IID), people[rep(1:400, 3), ]), "does not vary within")
  people$copy <- 2 * people$y
  expect_error(rv_null(y ~ copy + (1 | family), people), "entirely")
  expect_error(rv_null(y ~ copy, people, rank_normal = TRUE), "entirely")
  people$y <- pmax(people$y - stats::quantile(people$y, 0.9), 0)
  expect_warning(
    rv_null(y ~ (1 | family), people[c(1:400, 1), ], rank_normal = TRUE), "many equal values"
  )
  zeros <- matrix(0, 400, 400, dimnames = list(people$IID, people$IID))
  expect_error(rv_null(y ~ x1, people, kinship = zeros), "diagonal")
})
