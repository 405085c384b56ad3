# Variants with the allele counts of an exome, some of them on shared haplotypes.
large_set <- function(variants, n = 4000) {
  counts <- sample(80, variants, replace = TRUE, prob = (1:80)^-1.7)
  carriers <- lapply(counts, sample.int, n = n)
  carriers[1:60] <- carriers[order(-counts)[rep(1:20, 3)]]
  Matrix::sparseMatrix(
    unlist(carriers), rep(seq_len(variants), lengths(carriers)), x = 1, dims = c(n, variants)
  )
}

test_that("beyond 1,000 variants, the leading eigenvalues give the whole spectrum's p-values", {
  withr::local_seed(1)
  singletons <- Matrix::sparseMatrix(1:1001, 1:1001, x = 1, dims = c(4000, 1001))
  for (g in list(large_set(1001), singletons)) {
    people <- data.frame(x = stats::rnorm(4000))
    noise <- stats::rnorm(4000)
    for (effect in c(0, 0.25, if (sum(g) == 1001) 1 else 0.4)) {
      people$y <- people$x + noise + as.vector(g %*% stats::rnorm(1001, sd = effect))
      null <- rv_null(y ~ x, people)
      # With next to no weight, the last variant changes the method and nothing else.
      run <- function(last) {
        weights <- c(rep(1, 1000), last)
        quiet_test(g, null, list(rv_skat(weights), rv_skato(weights)), "asymptotic")
      }
      truncated <- run(1e-6)
      whole <- run(0)
      expect_identical(
        c(truncated$method, whole$method), rep(c("asymptotic_lanczos", "asymptotic"), each = 2)
      )
      expect_ratio(truncated$p_value, whole$p_value, 1e-4)
    }
    expect_lt(whole$p_value[1], 1e-8)
  }
})

test_that("many equally large eigenvalues keep their skewness", {
  withr::local_seed(3)
  counts <- pmin(ceiling(1 / stats::runif(2000)), 20)
  g <- Matrix::sparseMatrix(
    unlist(lapply(counts, sample.int, n = 1e4)), rep(1:2000, counts), x = 1, dims = c(1e4, 2000)
  )
  signal <- as.vector(g %*% stats::rnorm(2000))
  people <- data.frame(IID = as.character(1:1e4), noise = stats::rnorm(1e4))
  rownames(g) <- people$IID
  centred <- as.matrix(Matrix::crossprod(g)) - tcrossprod(Matrix::colSums(g)) / 1e4
  values <- eigen(centred, TRUE, TRUE)$values
  for (effect in c(0.13, 0.21, 0.27)) {
    y <- people$noise + effect * signal
    result <- quiet_test(g, rv_null(y ~ 1, cbind(people, y)), "ssu", "asymptotic")
    scaled <- result$statistic / stats::var(y)
    log_p <- probe_quadratic_tail(values, 0 * values, numeric(), scaled)[1]
    expect_ratio(result$p_value, exp(log_p), 0.05)
  }
  expect_lt(result$p_value, 1e-20)
})

test_that("10,000 variants in a set get a p-value under every default route", {
  withr::local_seed(2)
  g <- large_set(10000)
  people <- data.frame(case = stats::rbinom(4000, 1, 0.2), y = stats::rnorm(4000))
  nulls <- list(case = rv_null(case ~ 1, people), y = rv_null(y ~ 1, people))
  result <- quiet_test(g, nulls, c("burden", "skato", "aspu"), seed = 1)
  expect_identical(result$status, rep("ok", 6))
  expect_identical(result$method[4:6], c("asymptotic", "asymptotic_lanczos", "perturbation"))
})
