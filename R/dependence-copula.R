# Relatives with any type of trait: see Copula in src/model/copula.h.
#
# The fit of unrelated samples stands, and gains the correlation of relatives' liabilities. That is
# chosen so that the products of relatives' residuals, weighted by their relationships, add up to
# what the model expects. Variants are inherited in those same proportions. So the scores get the
# right variance even if the trait follows no such model, or the families were chosen for it.

largest_correlation <- 0.995
negligible_correlation <- 0.002

fit_copula <- function(design, fit) {
  engine <- fit$engine
  pairs <- related_pairs(design)
  count <- length(pairs$first)
  is_drawn <- has_own_draw(engine$law)
  if (!is.null(engine$law$onsets)) warn_of_parted_relatives(pairs, engine$law$onsets)
  pairs <- keep_pairs(pairs, is_drawn[pairs$first] & is_drawn[pairs$second])
  pairs$shared <- pairs$shared /
    sqrt(pairs$own[pairs$first, , drop = FALSE] * pairs$own[pairs$second, , drop = FALSE])

  covariances <- covariance_function(engine, pairs)
  fitted <- pair_correlations(
    pairs, decided(design, "liabilities", liability_slopes(pairs, engine$law, covariances))
  )
  if (engine$law$type == "continuous") {
    tails <- pair_correlations(pairs, decided(design, "tails", tail_slopes(pairs, engine)))
    fitted <- Map(pmax, fitted, tails)
  }
  pairs$correlation <- fitted$correlation
  pairs$covariance <- covariances(fitted$correlation, seq_along(pairs$first))
  fit$engine <- with_copula(engine, pairs)
  c(fit, list(relatives = list(pairs = count, correlations = fitted$described)))
}

# liability_slopes() from residuals whose tails are stretched. Relatives may share their extreme
# values more than their ordinary ones, as in families that were chosen for one, and small p-values
# rest on those. The power is a balance: 1 gave up to 2.6 times the level at 0.001, and 2 half of
# it.
tail_slopes <- function(pairs, engine) {
  standard <- law_residuals(engine$law) / sqrt(engine$law$variance)
  stretched <- as.vector(scale(sign(standard) * abs(standard)^1.4))
  ones <- rep(1, length(stretched))
  law <- new_law("continuous", stretched, 0 * ones, ones)
  alone <- new_engine(law, rbind(ones / sqrt(length(ones))))
  liability_slopes(pairs, law, covariance_function(alone, pairs))
}

# Within one small stratum, relatives' likeness is part of the stratum's own hazard.
warn_of_parted_relatives <- function(pairs, onsets) {
  is_small <- onsets$stratum_variance[onsets$stratum + 1] == 0 & onsets$variance > 0
  is_parted <- onsets$stratum[pairs$first] != onsets$stratum[pairs$second]
  count <- sum(is_parted & (is_small[pairs$first] | is_small[pairs$second]))
  if (count > 0) {
    warn(
      sprintf(
        "Strata of up to %d samples part %s of relatives, who are taken as unrelated.",
        largest_small_stratum, count_of(count, "pair")
      ),
      "Keep each family in one stratum, or merge the small strata."
    )
  }
}

# A sample whose outcome is certain is not drawn, and nor is one of a Cox model's smallest strata.
has_own_draw <- function(law) {
  onsets <- law$onsets
  if (is.null(onsets)) {
    return(law$variance > 0)
  }
  onsets$variance > 0 & onsets$stratum_variance[onsets$stratum + 1] > 0
}

# A function of the correlations of the `chosen` pairs, which gives their residuals' covariances.
covariance_function <- function(engine, pairs) {
  related <- sort(unique(c(pairs$first, pairs$second)))
  expansions <- liability_expansions(engine, related - 1L)
  first <- findInterval(pairs$first, related)
  second <- findInterval(pairs$second, related)
  function(correlation, chosen) {
    pair_covariances(expansions, first[chosen], second[chosen], correlation)
  }
}

# The `slopes` of a pair's correlation in each source of likeness, and what `twins` have beyond
# those. Each source is solved for in turn, until none moves.
liability_slopes <- function(pairs, law, covariances) {
  residuals <- law_residuals(law)
  products <- residuals[pairs$first] * residuals[pairs$second] +
    lost_to_strata(law$onsets, pairs$first, pairs$second)
  noise <- law$variance[pairs$first] * law$variance[pairs$second]
  solve_for <- function(chosen, base, weight, lowest) {
    target <- sum(weight * products[chosen])
    gap <- function(slope) {
      sum(weight * covariances(bounded(base + slope * weight), chosen)) - target
    }
    # Relatives are taken to be unlike only on good evidence, as in families chosen for one case.
    may_be_negative <- target < -3 * sqrt(sum(weight^2 * noise[chosen]))
    increasing_root(gap, if (may_be_negative) lowest else 0, 1 / max(abs(weight), 1e-8))
  }
  slopes <- numeric(ncol(pairs$shared))
  for (round in seq_len(if (length(slopes) > 1) 30 else 1)) {
    before <- slopes
    for (k in seq_along(slopes)) {
      chosen <- pairs$shared[, k] != 0 & !pairs$is_twin
      base <- drop(pairs$shared[chosen, -k, drop = FALSE] %*% slopes[-k])
      # Beyond this, the liabilities of the largest family could have no such correlations.
      lowest <- -1 / max(sum_over_pairs(pairs, abs(pairs$shared[, k]), length(residuals)))
      slopes[k] <- solve_for(chosen, base, pairs$shared[chosen, k], lowest)
    }
    if (max(abs(slopes - before)) < 1e-3) break
  }
  correlation <- drop(pairs$shared %*% slopes)
  twins <- which(pairs$is_twin)
  # A sample that was entered twice is more like itself than any heritability allows.
  list(slopes = slopes, twins = solve_for(twins, correlation[twins], rep(1, length(twins)), 0))
}

# Each pair's `correlation`, and those of typical pairs, named by the words that describe them.
pair_correlations <- function(pairs, solved) {
  slopes <- solved$slopes
  correlation <- drop(pairs$shared %*% slopes)
  twins <- which(pairs$is_twin)
  correlation[twins] <- correlation[twins] + solved$twins
  correlation <- bounded(correlation)
  twins <- if (length(twins) > 0) c("in twins and duplicates" = mean(correlation[twins]))
  list(correlation = correlation, described = c(bounded(pairs$typical * slopes), twins))
}

bounded <- function(correlation) pmax(pmin(correlation, largest_correlation), -largest_correlation)

# The root of an increasing function, or the limit that is nearest to it.
increasing_root <- function(gap, lowest, highest) {
  if ((at_lowest <- gap(lowest)) >= 0) {
    return(lowest)
  }
  if ((at_highest <- gap(highest)) <= 0) {
    return(highest)
  }
  stats::uniroot(
    gap, c(lowest, highest),
    f.lower = at_lowest, f.upper = at_highest, tol = 1e-4 * highest
  )$root
}

with_copula <- function(engine, pairs) {
  kept <- which(abs(pairs$correlation) >= negligible_correlation)
  pairs <- lapply(pairs[c("first", "second", "correlation", "covariance")], `[`, kept)
  own <- c(pairs$first, pairs$second)
  other <- c(pairs$second, pairs$first)
  sorted <- order(own, other)
  links <- list(
    type = "copula", start = c(0L, cumsum(tabulate(own, length(engine$law$mean)))),
    sample = other[sorted] - 1L, correlation = rep(pairs$correlation, 2)[sorted],
    covariance = rep(pairs$covariance, 2)[sorted]
  )
  around <- function(model) {
    half <- basis_products(model$basis, pairs)
    c(links, list(basis_covariance = half + t(half), within = model$dependence))
  }
  engine$dependence <- around(engine)
  if (!is.null(engine$law$onsets)) engine$law$onsets$dependence <- around(engine$law$onsets)
  engine
}

# The sum over pairs of their covariance times the product of their bases, some pairs at a time.
basis_products <- function(basis, pairs) {
  total <- matrix(0, nrow(basis), nrow(basis))
  count <- length(pairs$first)
  for (start in 1e5 * (seq_len(ceiling(count / 1e5)) - 1)) {
    some <- seq(start + 1, min(start + 1e5, count))
    total <- total + basis[, pairs$first[some], drop = FALSE] %*%
      (t(basis[, pairs$second[some], drop = FALSE]) * pairs$covariance[some])
  }
  total
}
