# The dense covariance that REML prefers, for the noise's `deviations` and one or more `sources`.
dense_reml <- function(y, x, sources, deviations = 1) {
  covariance <- function(logs) {
    total <- Reduce(`+`, Map(`*`, c(list(diag(length(y))), sources), exp(logs)))
    t(total * deviations) * deviations
  }
  deviance <- function(logs) {
    root <- chol(covariance(logs))
    fit <- qr(backsolve(root, x, transpose = TRUE))
    2 * sum(log(c(diag(root), abs(diag(qr.R(fit)))))) +
      sum(qr.resid(fit, backsolve(root, y, transpose = TRUE))^2)
  }
  covariance(stats::nlminb(numeric(length(sources) + 1), deviance)$par)
}

expect_dense_score <- function(study, null, covariance, people = study$people) {
  expected <- dense_score(study$g[people$IID, ], people$normal, cbind(1, people$x), covariance)
  expect_ratio(quiet_test(study$g, null, "score")$statistic, expected, 0.003)
}

# Each person is related to the next, so that all are connected.
chain_kinship <- function(ids, values) {
  n <- length(ids)
  Matrix::sparseMatrix(
    c(1:n, 2:n - 1), c(1:n, 2:n),
    x = c(rep(1, n), rep_len(values, n - 1)), symmetric = TRUE, dimnames = list(ids, ids)
  )
}

test_that("a normal trait gets the score test of the dense REML fit", {
  withr::local_seed(1)
  study <- simulate_sibships(rep(c(1, 2, 7), 25), c(0.1, 0.2, 0.5))
  people <- study$people
  inbred <- study$kinship + Matrix::Diagonal(x = stats::runif(250, -0.05, 0.05))
  for (kinship in list(inbred, chain_kinship(people$IID, c(0.5, 0.125)))) {
    null <- sibship_null(study, list(normal ~ x), kinship)
    covariance <- dense_reml(people$normal, cbind(1, people$x), list(as.matrix(kinship)))
    expect_dense_score(study, null, covariance)
    whitened <- backsolve(chol(covariance), cbind(people$normal, 1, people$x), transpose = TRUE)
    expect_equal(unname(coef(null)), qr.solve(whitened[, -1], whitened[, 1]), tolerance = 1e-3)
  }
  expect_output(print(null), "249 pairs of relatives, by a linear mixed model")
})

test_that("repeated measures join a kinship", {
  skip_if_not_installed("lme4")
  withr::local_seed(2)
  study <- simulate_sibships(rep(c(1, 4), 30), c(0.1, 0.2, 0.5), heritability = 0.6)
  people <- study$people[sample(c(1:150, 1:90, 1:30)), ]
  people$normal <- people$normal + stats::rnorm(270, sd = 0.7)
  null <- rv_null(normal ~ x + (1 | IID), people, kinship = study$kinship)
  sources <- list(
    as.matrix(study$kinship)[people$IID, people$IID], outer(people$IID, people$IID, `==`)
  )
  expect_dense_score(study, null, dense_reml(people$normal, cbind(1, people$x), sources), people)
})

test_that("any number of people may be connected", {
  withr::local_seed(3)
  study <- simulate_sibships(rep(2, 2500))
  kinship <- chain_kinship(study$people$IID, c(0.5, 0.05))
  for (model in list(list(normal ~ x), list(ill ~ x))) {
    chained <- burden_row(study, sibship_null(study, model, kinship))
    expect_lt(abs(chained$statistic - burden_row(study, sibship_null(study, model))$statistic), 0.1)
  }
})

test_that("duplicates count as little more than one sample", {
  withr::local_seed(4)
  study <- simulate_sibships(rep(2, 600), heritability = 0.3)
  copies <- transform(study$people[2 * 1:40, ], IID = paste0(IID, "b"))
  pairs <- data.frame(
    ID1 = c(study$people$IID[2 * 41:600 - 1], study$people$IID[2 * 1:40]),
    ID2 = c(study$people$IID[2 * 41:600], copies$IID), Kinship = rep(c(0.25, 0.5), c(560, 40))
  )
  people <- rbind(study$people, copies)
  g <- matrix(1 * (people$family <= 20 & people$IID %in% unlist(pairs[561:600, 1:2])))
  rownames(g) <- people$IID
  error <- function(people, kinship) {
    burden_row(list(g = g), sibship_null(list(people = people), list(normal ~ x), kinship))$beta_se
  }
  expect_ratio(error(people, pairs), error(study$people, pairs[1:560, ]), 0.06)
})

test_that("an indefinite matrix is mended where it is at fault, and nowhere else", {
  withr::local_seed(5)
  study <- simulate_sibships(rep(c(2, 4), 150))
  ids <- study$people$IID
  # One person is a first-degree relative of thirty who are no relatives of one another.
  star <- 6 * 1:30 + 1
  kinship <- as.matrix(study$kinship)
  kinship[1, star] <- kinship[star, 1] <- 0.5
  part <- kinship_part(kinship, ids, NULL)
  expect_message(mended <- definite_kinship(part), "not positive semi-definite.* shrunk")
  matrix <- replace(diag(900), cbind(mended$second, mended$first), mended$value)
  expect_gt(min(eigen(matrix, symmetric = TRUE, only.values = TRUE)$values), -0.0101)
  expect_identical(mended$value[mended$first > 190], part$value[part$first > 190])
  expect_silent(definite_kinship(kinship_part(study$kinship, ids, NULL)))
  for (model in list(list(normal ~ x), list(ill ~ x))) {
    likeness <- function(kinship) sibship_null(study, model, kinship)$relatives$correlations
    expect_lt(abs(likeness(kinship) - likeness(study$kinship)), 0.05)
  }
})

test_that("inbred lines are no twins, and a kinship of duplicates alone is described as that", {
  withr::local_seed(6)
  study <- simulate_sibships(rep(3, 200))
  ids <- matrix(study$people$IID, 3)
  study$people$normal[1:90] <- rep(stats::rnorm(30), each = 3) + stats::rnorm(90, sd = 0.01)
  kinship <- as.matrix(study$kinship)
  close <- cbind(rep(ids[2, 1:30], 2), c(ids[1, 1:30], ids[3, 1:30]))
  kinship[rbind(close, close[, 2:1])] <- 0.75
  expect_identical(burden_row(study, sibship_null(study, list(normal ~ x), kinship))$status, "ok")

  twins <- data.frame(ID1 = ids[1, ], ID2 = ids[2, ], Kinship = 0.5)
  expect_output(print(sibship_null(study, list(ill ~ x), twins)), "0.[0-9]+ in twins")
})
