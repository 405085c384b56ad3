# Haplotypes from thresholded normal vectors. Alleles are listed one a copy, as `holder` (a
# haplotype or a person) and `variant`, so that the work grows with the carriers.

join_alleles <- function(parts) {
  field <- function(name) as.integer(unlist(lapply(parts, `[[`, name), use.names = FALSE))
  list(holder = field("holder"), variant = field("variant"))
}

# Sums `values` for each of `count` holders.
sum_by_holder <- function(values, holder, count) {
  sums <- numeric(count)
  sums[unique(holder)] <- rowsum(values, holder, reorder = FALSE)
  sums
}

# A population draws `count` people. It gives their genetic `predictor`, their number of `alleles`,
# and `take(chosen)`, which lists the alleles of some of them. Variants that cannot affect who is
# chosen are drawn only in `take()`, and are not counted in `alleles`.
latent_population <- function(model, design) {
  block <- if (design$rho == 0) seq_along(model$effects) else model$block
  matters <- design$covariates_use_alleles | block %in% block[model$effects != 0]
  function(count) {
    early <- latent_alleles(count, which(matters), model, design)
    list(
      predictor = sum_by_holder(model$effects[early$variant], early$holder, count),
      alleles = tabulate(early$holder, count),
      take = function(chosen) {
        place <- replace(integer(count), chosen, seq_along(chosen))[early$holder]
        join_alleles(list(
          list(holder = place[place > 0], variant = early$variant[place > 0]),
          latent_alleles(length(chosen), which(!matters), model, design)
        ))
      }
    )
  }
}

# The alleles of `count` people at `variants`, which are whole blocks.
latent_alleles <- function(count, variants, model, design) {
  if (length(variants) == 0) {
    return(list(holder = integer(), variant = integer()))
  }
  blocks <- if (design$rho == 0) list(variants) else split(variants, model$block[variants])
  join_alleles(lapply(blocks, function(members) {
    alleles <- block_alleles(2 * count, model$frequency[members], design$rho, design$correlation)
    list(holder = (alleles$holder + 1L) %/% 2L, variant = members[alleles$variant])
  }))
}

block_alleles <- function(haplotypes, frequency, rho, correlation) {
  if (rho == 0) {
    independent_alleles(haplotypes, frequency)
  } else if (sum(frequency) < 1) {
    rare_alleles(haplotypes, frequency, rho, correlation)
  } else {
    latent <- latent_normals(haplotypes, length(frequency), rho, correlation)
    alleles_above(latent, stats::qnorm(frequency, lower.tail = FALSE))
  }
}

# Hashing saves filling a vector of length `count`, and R allows it up to half of that.
choose_from <- function(count, size) sample.int(count, size, useHash = size <= count / 2)

independent_alleles <- function(haplotypes, frequency) {
  copies <- stats::rbinom(length(frequency), haplotypes, frequency)
  list(
    holder = unlist(lapply(copies, choose_from, count = haplotypes)),
    variant = rep(seq_along(frequency), copies)
  )
}

# Skips most empty haplotypes, and is exact. A haplotype picks variant j with probability
# frequency[j], is drawn given that it holds j, and is kept only if j is its first allele. Each
# pattern with an allele can then arise in one way, with just its own probability.
rare_alleles <- function(haplotypes, frequency, rho, correlation) {
  size <- length(frequency)
  picks <- stats::rmultinom(1, haplotypes, c(frequency, 1 - sum(frequency)))
  picked <- rep(seq_len(size), picks[seq_len(size)])
  count <- length(picked)
  latent <- latent_normals(count, size, rho, correlation)
  beyond <- stats::qnorm(stats::runif(count) * frequency[picked], lower.tail = FALSE)
  shift <- beyond - latent[cbind(seq_len(count), picked)]
  by_distance <- if (correlation == "ar1") rho^(seq_len(size) - 1) else c(1, rep(rho, size - 1))
  for (j in seq_len(size)) latent[, j] <- latent[, j] + shift * by_distance[abs(picked - j) + 1L]

  alleles <- alleles_above(latent, stats::qnorm(frequency, lower.tail = FALSE))
  kept <- !alleles$holder %in% alleles$holder[alleles$variant < picked[alleles$holder]]
  places <- choose_from(haplotypes, count)
  list(holder = places[alleles$holder[kept]], variant = alleles$variant[kept])
}

latent_normals <- function(count, size, rho, correlation) {
  latent <- matrix(stats::rnorm(count * size), count, size)
  if (correlation == "exchangeable") {
    return(sqrt(1 - rho) * latent + sqrt(rho) * stats::rnorm(count))
  }
  for (j in seq_len(size)[-1]) latent[, j] <- rho * latent[, j - 1] + sqrt(1 - rho^2) * latent[, j]
  latent
}

alleles_above <- function(latent, thresholds) {
  holders <- lapply(seq_along(thresholds), function(j) which(latent[, j] > thresholds[j]))
  list(holder = unlist(holders), variant = rep(seq_along(thresholds), lengths(holders)))
}
