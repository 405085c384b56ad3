# The slow, obvious versions of the scores, the statistics and the counting.

reference_fit <- function(study) {
  binary <- all(study$people$y %in% 0:1)
  fit <- stats::glm(
    study$formula, if (binary) stats::binomial() else stats::gaussian(), study$people,
    control = list(epsilon = 1e-15, maxit = 100)
  )
  mu <- unname(stats::fitted(fit))
  w <- if (binary) mu * (1 - mu) else rep(summary(fit)$dispersion, length(mu))
  x <- stats::model.matrix(fit)
  g <- unname(study$g)
  adjusted <- g - x %*% solve(crossprod(x, w * x), crossprod(x, w * g))
  list(
    y = fit$y, mu = mu, w = w, x = x, g = g, adjusted = unname(adjusted),
    u = drop(crossprod(g, fit$y - mu)), v = unname(crossprod(adjusted, w * adjusted)),
    beta_weights = stats::dbeta(colMeans(g) / 2, 1, 25)
  )
}

skato_rhos <- c(0, 0.01, 0.04, 0.09, 0.25, 0.5, 1)

# Each maps scores, one draw a row, to values with one column a component.
reference_burden <- function(u, w) abs(u %*% w)

reference_skato <- function(u, w, rho = skato_rhos) {
  outer(drop(u^2 %*% w^2), 1 - rho) + outer(drop(u %*% w)^2, rho)
}

reference_spu <- function(u, w, gamma = c(1:8, Inf)) {
  values <- vapply(gamma, function(power) {
    if (is.finite(power)) abs(drop(u^power %*% w)) else do.call(pmax, asplit(t(t(abs(u)) * w), 2))
  }, numeric(nrow(u)))
  matrix(values, nrow(u))
}

four_tests <- c("burden", "skat", "skato", "aspu")

reference_values <- function(test, u, fit) {
  switch(test,
    burden = reference_burden(u, fit$beta_weights),
    skat = reference_skato(u, fit$beta_weights, 0),
    skato = reference_skato(u, fit$beta_weights),
    aspu = reference_spu(u, rep(1, ncol(u)))
  )
}

# For each value, the weight of the values that are at least as large, allowing for rounding.
upper_weights <- function(values, weights, fuzz = 1e-11 * (values + stats::median(values))) {
  sorted <- order(values, decreasing = TRUE)
  cumsum(weights[sorted])[findInterval(fuzz - values, -values[sorted])]
}

# The p-value, mid-p-value and minimum achievable p-value of row `observed`, by ranking every row in
# every component.
reference_p <- function(values, observed = 1, weights = rep(1, nrow(values))) {
  weights <- weights / sum(weights)
  tails <- apply(values, 2, upper_weights, weights)
  smallest <- do.call(pmin, asplit(tails, 2))
  at_most <- function(p) sum(weights[smallest <= p * (1 + 1e-11)])
  p <- at_most(smallest[observed])
  list(
    p_value = p, p_mid = (p + at_most(smallest[observed] * (1 - 3e-11))) / 2,
    map = at_most(min(smallest[weights > 0])), components = tails[observed, ]
  )
}
