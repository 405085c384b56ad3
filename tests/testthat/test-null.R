people_of <- function(n = 120) {
  data.frame(
    IID = sprintf("%04d", seq_len(n)), age = stats::rnorm(n, 50, 8),
    site = sample(c("a", "b", "c"), n, TRUE), y = stats::rbinom(n, 1, 0.4), q = stats::rnorm(n)
  )
}

test_that("the fit is that of glm and lm, offsets included", {
  withr::local_seed(1)
  people <- people_of()
  null <- rv_null(y ~ age + site + offset(q), people)
  expected <- stats::glm(y ~ age + site + offset(q), stats::binomial, people)
  expect_equal(coef(null), coef(expected), tolerance = 1e-6)
  expect_equal(fitted(null), stats::setNames(fitted(expected), people$IID), tolerance = 1e-6)
  expect_identical(nobs(null), 120L)
  linear <- rv_null(q ~ poly(age, 2) * site, people)
  expect_equal(unname(residuals(linear)), unname(residuals(lm(q ~ poly(age, 2) * site, people))))
  expect_output(print(null), sprintf("%d cases and %d controls", sum(people$y), sum(!people$y)))
})

test_that("a file gives the model of its data frame, with IDs kept as text", {
  withr::local_seed(2)
  people <- people_of()
  people$age <- round(people$age, 2)
  path <- local_path("people.tsv")
  utils::write.table(people, path, sep = "\t", quote = FALSE, row.names = FALSE)
  from_file <- suppressMessages(rv_null(y ~ age + site, path))
  expect_identical(from_file, rv_null(y ~ age + site, people))
  expect_named(coef(rv_null(y ~ ., people[c("IID", "y", "age")])), c("(Intercept)", "age"))
})

test_that("the usual codings of a binary trait mean the same", {
  withr::local_seed(3)
  people <- people_of()
  expected <- fitted(rv_null(y ~ age, people))
  codings <- list(
    people$y == 1, people$y + 1, c("Control", "CASE")[people$y + 1], factor(people$y),
    factor(c("control", "case")[people$y + 1]), factor(people$y, labels = c("well", "ill"))
  )
  for (trait in codings) {
    expect_identical(fitted(suppressMessages(rv_null(trait ~ age, people))), expected)
  }
  expect_false(rv_null(y ~ age, people, family = stats::gaussian)$binary)
  expect_error(rv_null(site ~ age, people), "Cannot tell the cases")
  expect_error(rv_null(I(3 + 4 * y) ~ age, people), "Cannot tell the cases")
  expect_error(rv_null(q ~ age, people, family = "binomial"), "Cannot tell the cases")
  expect_error(rv_null(y ~ age, people, family = stats::binomial("probit")), "probit")
})

test_that("incomplete rows and useless covariates are left out and reported", {
  withr::local_seed(4)
  people <- people_of()
  people$age[1:3] <- NA
  expect_message(null <- rv_null(y ~ age, people), "3 samples of 120.*\"age\"")
  expect_identical(nobs(null), 117L)
  people <- cbind(people_of(), one = "same")
  expect_warning(null <- rv_null(y ~ age + I(2 * age) + one, people), "2 \\* age.*one")
  expect_equal(fitted(null), fitted(rv_null(y ~ age, people)))
  people$y[people$site == "c"] <- 0
  expect_warning(rv_null(y ~ site, people), "all have one outcome: \"sitec\"")
})

test_that("bad input names its cause", {
  withr::local_seed(5)
  people <- cbind(people_of(), flat = 1)
  expect_error(rv_null(flat ~ age, people), "`flat` is constant")
  expect_error(rv_null(I(age > 50) ~ age, people), "did not converge.*\"age\"")
  expect_error(rv_null(q ~ I(2 * q), people), "explain the trait")
  expect_error(rv_null(y ~ height, people), "lack: \"height\"")
  expect_error(rv_null(y ~ age - 1, people), "intercept")
  expect_error(rv_null(y ~ IID, people), "120 different values in 120 samples")
  expect_error(rv_null(q ~ age + y, people[1:3, ]), "3 coefficients and only 3 samples")
  expect_error(rv_null(y ~ I(1 / (flat - 1)), people), "infinite")
  expect_error(rv_null(y ~ age, people, id = "sample"), "no ID column \"sample\"")
  expect_error(rv_null(y ~ age, people[c(1, 1:120), ]), "twice.*\"0001\"")
  expect_error(rv_null(~age, people), "trait on the left")
  expect_error(rv_null(y ~ age, as.matrix(people)), "data frame or the path")
  expect_error(rv_null(y ~ age, people, famly = "binomial"), "`famly`")
})

test_that("codes for missing, and stray text among numbers, are never misread", {
  withr::local_seed(6)
  people <- people_of()
  expected <- suppressMessages(fitted(rv_null(replace(y, 1:2, NA) ~ age, people)))
  for (trait in list(replace(people$y + 1, 1:2, c(0, -9)), replace(people$y, 1:2, -9))) {
    said <- capture_messages(null <- rv_null(trait ~ age, people))
    expect_match(said[1], "as missing")
    expect_match(said[-1], "2 samples", all = FALSE)
    expect_identical(fitted(null), expected)
  }
  expect_warning(rv_null(replace(q, 1, -9) ~ age, people), "is -9 for 1 sample")
  expect_error(rv_null(y ~ replace(age, 3, "n/a"), people), "also the text \"n/a\"")
  expect_error(rv_null(replace(q, 3, ".") ~ age, people), "also the text \"\\.\"")
  status <- factor(c("unaffected", "affected")[people$y + 1])
  expect_message(rv_null(status ~ age, people), "\"affected\" in `status` as a case")
})

test_that("the quick fits are glm's and lm's, which take over for awkward covariates", {
  withr::local_seed(41)
  people <- simulate_families()$people
  people$year <- 1950 + 8 * people$x1
  for (covariates in list(c("x1", "offset(x2)"), c("year", "I(year^2)"))) {
    for (model in list(c("ill", "binomial"), c("count", "poisson"), c("y", "gaussian"))) {
      formula <- stats::reformulate(covariates, model[1])
      expected <- stats::glm(formula, model[2], people, epsilon = 1e-13)
      null <- suppressWarnings(rv_null(formula, people, model[2]))
      expect_equal(unname(fitted(null)), unname(fitted(expected)), tolerance = 1e-9)
    }
    expect_identical(is.null(quick_triangle(null$x)), covariates[1] == "year")
  }
})

test_that("arguments of the wrong type are refused before the data are read", {
  refused <- function(text, ...) {
    expect_error(rv_null(..., data = "absent.tsv"), text, class = "rarescore_error")
  }
  refused("`formula` must", "y ~ age")
  refused("`family` must", y ~ age, family = mean)
  refused("`kinship` must", y ~ age, kinship = 0.5)
})
