# Studies whose tiny p-value is known without the far-tail estimator. Each maker takes the number of
# carriers and the pattern of effects, and returns a function from the strength of the signal to a
# case: the genotypes `g`, the `null`, a `test`, a `method` and the `truth`.

disjoint_carriers <- function(samples, sizes) {
  Matrix::sparseMatrix(
    i = seq_len(sum(sizes)), j = rep(seq_along(sizes), sizes), x = 1,
    dims = c(samples, length(sizes))
  )
}

random_sizes <- function(carriers) {
  variants <- max(4, round(sqrt(carriers) * 1.5))
  shares <- (seq_len(variants))^-1
  1 + drop(stats::rmultinom(1, carriers - variants, shares))
}

# For each sample, the direction of its effect. The first variant is the largest.
directions <- function(g, pattern) {
  by_variant <- switch(pattern,
    one = replace(numeric(ncol(g)), 1, 1),
    many = rep(1, ncol(g)),
    opposite = rep_len(c(1, -1, 1), ncol(g))
  )
  as.vector(g %*% by_variant)
}

# A fixed number of cases: those with the largest liability.
binary_trait <- function(g, pattern, share, x = 0) {
  noise <- x + stats::rlogis(nrow(g))
  direction <- directions(g, pattern)
  function(strength) as.double(rank(-noise - strength * direction) <= round(share * nrow(g)))
}

p_by <- function(case, method) {
  rarescore::rv_test(case$g, case$null, case$test, method, seed = 1)$p_value
}

exact_case <- function(carriers, pattern, test) {
  g <- disjoint_carriers(2000, random_sizes(carriers))
  x <- stats::rnorm(2000)
  share <- if (pattern == "opposite" && carriers > 30) 0.4 else sample(c(0.02, 0.1), 1)
  trait <- binary_trait(g, pattern, share, 0.7 * x)
  function(strength) {
    null <- rarescore::rv_null(y ~ x, data.frame(x, y = trait(strength)))
    case <- list(g = g, null = null, test = test, method = "carrier")
    c(case, truth = p_by(case, "exact"))
  }
}

gaussian_case <- function(carriers, pattern, test) {
  g <- disjoint_carriers(5 * carriers + 500, random_sizes(carriers))
  x <- stats::rnorm(nrow(g))
  noise <- x + stats::rnorm(nrow(g))
  function(strength) {
    y <- noise + strength * directions(g, pattern)
    null <- rarescore::rv_null(y ~ x, data.frame(x, y))
    case <- list(g = g, null = null, test = test, method = "perturbation")
    c(case, truth = p_by(case, "asymptotic"))
  }
}

# The unweighted burden with no covariates depends only on the number of carriers who are cases.
counted_case <- function(carriers, pattern, method) {
  samples <- 10 * carriers + 1000
  g <- disjoint_carriers(samples, random_sizes(carriers))
  share <- sample(c(0.02, 0.1, 0.5), 1)
  trait <- binary_trait(g, pattern, share)
  function(strength) {
    y <- trait(strength)
    d <- 0:carriers - carriers * mean(y)
    observed <- abs(sum(y[seq_len(carriers)]) - carriers * mean(y))
    truth <- if (method == "bootstrap") {
      part <- carriers / samples
      noise <- part * sqrt((samples - carriers) * mean(y) * (1 - mean(y)))
      beyond <- function(side) stats::pnorm(side * d * (1 - part) - observed, sd = noise)
      sum(stats::dbinom(0:carriers, carriers, mean(y)) * (beyond(1) + beyond(-1)))
    } else {
      sum(stats::dhyper(0:carriers, sum(y), samples - sum(y), carriers)[abs(d) > observed - 1e-9])
    }
    family <- if (method == "permutation") "gaussian" else "binomial"
    null <- rarescore::rv_null(y ~ 1, data.frame(y), family)
    list(g = g, null = null, test = rarescore::rv_burden("flat"), method = method, truth = truth)
  }
}

# With ranks for a trait, the permuted burden is Wilcoxon's statistic.
ranked_case <- function(carriers, pattern) {
  g <- disjoint_carriers(160, random_sizes(carriers))
  noise <- stats::rnorm(160)
  function(strength) {
    y <- rank(noise + strength * directions(g, pattern))
    above <- sum(y[seq_len(carriers)]) - carriers * (carriers + 1) / 2
    others <- 160 - carriers
    list(
      g = g, null = rarescore::rv_null(y ~ 1, data.frame(y)), test = rarescore::rv_burden("flat"),
      method = "permutation",
      truth = min(1, 2 * stats::pwilcox(min(above, carriers * others - above), carriers, others))
    )
  }
}

# P(cases, sum of their squared counts) over `variants` variants of `size` independent carriers
# each. Larger sums of squares are gathered in the last column.
convolve_counts <- function(variants, size, mu, most_cases, most_squares) {
  law <- matrix(0, most_cases + 1, most_squares + 1)
  law[1, 1] <- 1
  for (variant in seq_len(variants)) {
    grown <- matrix(0, most_cases + size + 1, most_squares + size^2 + 1)
    for (d in 0:size) {
      rows <- d + seq_len(nrow(law))
      columns <- d^2 + seq_len(ncol(law))
      grown[rows, columns] <- grown[rows, columns] + stats::dbinom(d, size, mu) * law
    }
    grown <- grown[seq_len(nrow(law)), ]
    law <- cbind(grown[, seq_len(most_squares)], rowSums(grown[, -seq_len(most_squares)]))
  }
  law
}

# Unweighted SKAT with no covariates and variants of one size.
convolved_case <- function(carriers, pattern) {
  size <- if (carriers > 100) 20 else 10
  samples <- 10 * carriers + 1000
  mu <- if (pattern == "opposite" && carriers <= 200) 0.3 else 0.02
  g <- disjoint_carriers(samples, rep(size, carriers / size))
  trait <- binary_trait(g, pattern, mu)
  most_cases <- min(carriers, ceiling(carriers * mu + 16 * sqrt(carriers * mu) + 25))
  most_squares <- min(carriers * size, 500 + ceiling(2 * size * mu * most_cases))
  law <- convolve_counts(ncol(g), size, mu, most_cases, most_squares) *
    stats::dbinom(round(samples * mu) - 0:most_cases, samples - carriers, mu)
  statistic <- (col(law) - 1) - 2 * size * mu * (row(law) - 1)
  function(strength) {
    y <- trait(strength)
    counts <- as.vector(Matrix::crossprod(g, y))
    observed <- sum(counts^2) - 2 * size * mu * sum(counts)
    list(
      g = g, null = rarescore::rv_null(y ~ 1, data.frame(y)), test = rarescore::rv_skat("flat"),
      method = "carrier", truth = sum(law[statistic > observed - 1e-9]) / sum(law)
    )
  }
}

# Bisects on the strength for a p-value near 10^-digits. NULL if none lands from 1e-6 to 1e-20.
case_near <- function(make, digits) {
  range <- c(0, 12)
  found <- NULL
  for (step in 1:9) {
    case <- make(mean(range))
    reached <- -log10(case$truth)
    if (reached > 6 && reached < 20) found <- case
    if (!is.null(found) && abs(reached - digits) < 1.5) break
    range[1 + (reached > digits)] <- mean(range)
  }
  found
}
