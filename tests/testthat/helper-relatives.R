# Sibships of these `sizes`, with every type of trait, and variants that they inherit. Each variant
# enters each family with its chance in `frequencies`.
simulate_sibships <- function(sizes, frequencies = c(0.01, 0.03, 0.1, 0.5), heritability = 0.8) {
  family <- rep(seq_along(sizes), sizes)
  n <- length(family)
  people <- data.frame(IID = sprintf("S%05d", seq_len(n)), family, x = stats::rnorm(n))
  people$site <- stats::rbinom(length(sizes), 1, 0.3)[family]
  liability <- sqrt(heritability / 2) * stats::rnorm(length(sizes))[family] +
    sqrt(1 - heritability / 2) * stats::rnorm(n)
  risk <- 0.3 * people$x + 0.3 * people$site + liability
  onset <- -stats::pnorm(risk, log.p = TRUE)
  people <- cbind(people,
    normal = risk, skewed = exp(0.7 * liability) + people$x, ill = 1 * (risk > 1),
    grade = cut(risk, c(-Inf, -0.5, 0.5, 1.2, Inf), ordered_result = TRUE),
    count = stats::qpois(stats::pnorm(liability), exp(0.3 * people$x)),
    time = pmin(onset, 0.6), event = 1 * (onset < 0.6)
  )
  g <- vapply(frequencies, function(frequency) {
    (stats::runif(length(sizes)) < frequency)[family] * stats::rbinom(n, 1, 0.5)
  }, numeric(n))
  rownames(g) <- people$IID
  members <- Matrix::sparseMatrix(seq_len(n), family, x = 1, dimnames = list(people$IID, NULL))
  list(people = people, g = g, kinship = (Matrix::tcrossprod(members) + Matrix::Diagonal(n)) / 2)
}

sibship_models <- list(
  binary = list(ill ~ x + site), skewed = list(skewed ~ x + site), ordered = list(grade ~ x + site),
  count = list(count ~ x + site, family = "poisson"), onset = list(Surv(time, event) ~ x + site)
)

sibship_null <- function(study, model, kinship = study$kinship) {
  suppressMessages(do.call(rv_null, c(model, list(data = study$people, kinship = kinship))))
}

# The joint score test with the dense covariance of the rows.
dense_score <- function(g, y, x, covariance) {
  inverse <- solve(covariance)
  p <- inverse - inverse %*% x %*% solve(crossprod(x, inverse %*% x), crossprod(x, inverse))
  u <- crossprod(g, p %*% y)
  drop(crossprod(u, solve(crossprod(g, p %*% g), u)))
}
