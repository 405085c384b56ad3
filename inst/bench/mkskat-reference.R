# MK-SKAT in plain R, by the nine steps of Urrutia et al. (2015), with the default twelve kernels.
# `w` holds the samples' variances under the null model, and `x` its covariates.

paper_kernels <- function(g) {
  maf <- colMeans(g) / 2
  unlist(recursive = FALSE, lapply(c(0.005, 0.01, 0.03), function(threshold) {
    taken <- g[, maf <= threshold, drop = FALSE]
    weighted <- t(t(taken) * stats::dbeta(maf[maf <= threshold], 1, 25))
    lapply(list(1 * (rowSums(taken) > 0), rowSums(taken), taken, weighted), tcrossprod)
  }))
}

# A mixture of chi-squares as the chi-square with its mean, variance and kurtosis.
mixture_tail <- function(q, values) {
  df <- sum(values^2)^2 / sum(values^4)
  stats::pchisq(df + (q - sum(values)) * sqrt(df / sum(values^2)), df, lower.tail = FALSE)
}

paper_mkskat <- function(g, residuals, x, w, draws) {
  # B with B B' = P0, applied without forming it.
  basis <- qr.Q(qr(sqrt(w) * x))
  project <- function(m) sqrt(w) * m - basis %*% crossprod(basis, sqrt(w) * m)
  normals <- matrix(stats::rnorm(length(w) * draws), length(w))
  p <- vapply(paper_kernels(g), function(kernel) {
    parts <- eigen(project(t(project(kernel))), symmetric = TRUE)
    positive <- parts$values > 1e-8 * parts$values[1]
    rotated <- crossprod(parts$vectors[, positive, drop = FALSE], normals)
    q <- c(residuals %*% kernel %*% residuals, colSums(parts$values[positive] * rotated^2))
    mixture_tail(q, parts$values[positive])
  }, numeric(draws + 1))
  smallest <- apply(p, 1, min)
  list(p = mean(smallest[-1] <= smallest[1]), kernels = p[1, ])
}
