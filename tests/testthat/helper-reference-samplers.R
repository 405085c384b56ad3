# The slow, obvious versions of the null distributions. Each gives scores, one draw a row.

# P(0 cases), P(1 case), ... among independent samples.
reference_case_counts <- function(mu) {
  Reduce(function(law, p) c(law * (1 - p), 0) + c(0, law * p), mu, 1)
}

# Every labelling of the carriers, with its probability given the number of cases.
reference_enumeration <- function(fit) {
  carries <- rowSums(fit$g) > 0
  mu <- fit$mu[carries]
  labels <- unname(as.matrix(expand.grid(rep(list(0:1), sum(carries)))))
  others <- reference_case_counts(fit$mu[!carries])
  left <- sum(fit$y) - rowSums(labels)
  possible <- left >= 0 & left < length(others)
  odds <- drop(exp(labels %*% stats::qlogis(mu)))
  weights <- odds * possible * others[ifelse(possible, left + 1, 1)]
  list(
    u = t(t(labels) - mu) %*% fit$g[carries, , drop = FALSE], weights = weights / sum(weights),
    labels = labels, observed = 1 + sum(fit$y[carries] * 2^(seq_along(mu) - 1))
  )
}

# The normal density with which the non-carriers make up the covariates' totals, given their cases.
reference_balance <- function(fit, labels) {
  carries <- rowSums(fit$g) > 0
  x <- fit$x[, -1, drop = FALSE]
  w <- fit$w[!carries]
  x <- t(t(x) - colSums(w * x[!carries, ]) / sum(w))
  gap <- t(t(labels) - fit$mu[carries]) %*% x[carries, ]
  rate <- 1 - sum(w) / sum(fit$mu[!carries])
  ratio <- (sum(fit$y) - rowSums(labels)) / sum(fit$mu[!carries])
  spread <- pmax(ratio * (1 - ratio * rate) / (1 - rate), 0.5)
  distance <- stats::mahalanobis(gap, FALSE, crossprod(x[!carries, ], w * x[!carries, ]))
  exp(-distance / spread / 2) / spread^(ncol(x) / 2)
}

reference_exact <- function(test, study) {
  fit <- reference_fit(study)
  all <- reference_enumeration(fit)
  values <- if (is.function(test)) test(all$u) else reference_values(test, all$u, fit)
  reference_p(values, all$observed, all$weights)
}

reference_permutation <- function(fit, draws) {
  n <- length(fit$y)
  residuals <- (fit$y - fit$mu) / (1 + 1 / n - stats::hat(fit$x, intercept = FALSE))
  crossprod(replicate(draws, sample(residuals)), fit$adjusted)
}

reference_one_step <- function(fit, draws) {
  crossprod(replicate(draws, stats::rbinom(length(fit$mu), 1, fit$mu) - fit$mu), fit$adjusted)
}

reference_refit <- function(fit, draws) {
  residuals <- replicate(draws, {
    y <- stats::rbinom(length(fit$mu), 1, fit$mu)
    y - stats::glm.fit(fit$x, y, family = stats::binomial())$fitted.values
  })
  crossprod(residuals, fit$g)
}

reference_gaussian <- function(fit, draws) {
  crossprod(replicate(draws, stats::rnorm(length(fit$w), sd = sqrt(fit$w))), fit$adjusted)
}

# Pearson's test of drawn outcomes against a law, with the rare outcomes pooled.
expect_law <- function(drawn, outcomes, weights) {
  name <- function(u) do.call(paste, asplit(round(u + 1e-7, 5) + 0, 2))
  law <- tapply(weights, name(outcomes), sum)
  seen <- table(factor(name(drawn), names(law)))
  testthat::expect_equal(sum(seen[law > 0]), nrow(drawn))
  cell <- ifelse(law * nrow(drawn) < 5, 0, seq_along(law))
  expected <- tapply(law, cell, sum) * nrow(drawn)
  pearson <- sum(((tapply(seen, cell, sum) - expected)^2 / expected)[expected > 0])
  testthat::expect_gt(stats::pchisq(pearson, length(expected) - 1, lower.tail = FALSE), 1e-4)
}

# Two samples of scores agree in the laws of their sum, sum of squares and first variant.
expect_same_law <- function(a, b) {
  for (view in list(rowSums, function(u) rowSums(u^2), function(u) u[, 1])) {
    p <- suppressWarnings(stats::ks.test(round(view(a), 8), round(view(b), 8))$p.value)
    testthat::expect_gt(p, 1e-4)
  }
}
