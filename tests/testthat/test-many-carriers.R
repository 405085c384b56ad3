# The shortcuts for a binary trait's large sets.

test_that("rare cases fall on each carrier with its own chance, and independently", {
  withr::local_seed(1)
  people <- data.frame(x = stats::rnorm(4e4))
  people$y <- stats::rbinom(4e4, 1, stats::plogis(1.2 * people$x - 4.5))
  carriers <- order(people$x)[round(seq(8000, 4e4 - 20, length.out = 80))]
  study <- list(
    g = Matrix::sparseMatrix(carriers, 1:80, x = 1, dims = c(4e4, 80)),
    null = rv_null(y ~ x, people)
  )
  means <- unname(fitted(study$null))[carriers]
  labels <- t(t(engine_draws(study, "carrier", 1e5)) + means)
  expect_lt(max(abs(labels - round(labels))), 1e-9)
  expect_lt(max(abs(colMeans(labels) - means) / sqrt(means * (1 - means) / 1e5)), 4)
  expect_ratio(stats::var(rowSums(labels)), sum(means * (1 - means)), 0.02)
})

test_that("a large set is conditioned on the ancestry that only a component marks", {
  withr::local_seed(2)
  n <- 2e4
  is_minor <- seq_len(n) <= 3000
  people <- data.frame(matrix(stats::rnorm(n * 6), n))
  people$X3 <- is_minor + people$X3 / 100
  people$y <- stats::rbinom(n, 1, 0.08 + 0.04 * is_minor)
  cases <- which(people$y == 1 & is_minor)
  null <- rv_null(y ~ ., people)
  for (affected in c(135, 160)) {
    carriers <- c(sample(cases, affected), sample(which(people$y == 0 & is_minor), 900 - affected))
    g <- Matrix::sparseMatrix(carriers, sample(30, 900, TRUE), x = 1, dims = c(n, 30))
    row <- quiet_test(g, null, rv_sum(alternative = "greater"), seed = 1)
    exact <- stats::phyper(affected - 1, length(cases), 3000 - length(cases), 900, FALSE)
    expect_match(row$method, "conditional")
    expect_ratio(row$p_value, exact, 0.35)
  }
  expect_lt(exact, 1e-7)
})
