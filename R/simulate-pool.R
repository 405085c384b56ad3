#' Simulate a pool of haplotypes
#'
#' A stand-in for sequenced or coalescent haplotypes, to pass as `pool` to [rv_design()]: most
#' variants are very rare, and neighbours are correlated.
#'
#' Each variant's allele goes to the haplotypes with the largest values of an AR(1) normal vector,
#' so the pool has the frequencies asked for, rounded to whole copies and to at least one. There is
#' no genealogy behind it.
#'
#' @param n A whole number: how many haplotypes.
#' @param variants A whole number: how many variants.
#' @param frequency `NULL`, or a numeric vector of frequencies from 0 to 1, one for all variants or
#'   one for each. `NULL` takes, in random order, evenly spaced quantiles of a density proportional
#'   to \eqn{f^{-1.25}} from one copy to 0.5. With 10,000 haplotypes, 78% are then below 1%.
#' @param rho A number from 0 to 1: the correlation of neighbours in the normal vector.
#' @inheritParams rv_simulate
#' @return A sparse matrix of 0 and 1, with haplotypes in rows.
#' @family simulation
#' @examples
#' pool <- rv_haplotypes(2000, 50, seed = 1)
#' summary(Matrix::colMeans(pool))
#' @export
rv_haplotypes <- function(n = 10000, variants = 100, frequency = NULL, rho = 0.9, seed = NULL) {
  check_number(n, 2, 1e7, whole = TRUE)
  check_number(variants, 1, 1e6, whole = TRUE)
  check_number(rho, 0, 1)
  if (!is.null(frequency)) {
    frequency <- one_for_each(check_numbers(frequency, 0, 1), variants, "frequency")
  }
  with_own_stream(as_seed(seed), {
    if (is.null(frequency)) frequency <- rare_heavy_spectrum(n, variants)[sample.int(variants)]
    ranked_haplotypes(n, pmax(round(n * frequency), 1), rho)
  })
}

# A population of constant size would have the exponent -1; recent growth adds rare variants.
rare_heavy_spectrum <- function(n, variants) {
  share <- (seq_len(variants) - 0.5) / variants
  ((1 - share) * n^0.25 + share * 2^0.25)^-4
}

ranked_haplotypes <- function(n, copies, rho) {
  holders <- vector("list", length(copies))
  latent <- stats::rnorm(n)
  for (j in seq_along(copies)) {
    latent <- rho * latent + sqrt(1 - rho^2) * stats::rnorm(n)
    holders[[j]] <- order(latent, decreasing = TRUE)[seq_len(copies[j])]
  }
  alleles <- list(holder = unlist(holders), variant = rep(seq_along(copies), copies))
  allele_matrix(alleles, n, length(copies))
}

# A pool's alleles, one a copy and sorted by row, with its frequencies.
as_pool <- function(pool, of) {
  if (!(is.matrix(pool) && is_countable(pool)) && !(isS4(pool) && inherits(pool, "Matrix"))) {
    refuse_argument(pool, "pool", "a numeric matrix with variants in columns")
  }
  pool <- as_compressed_columns(pool)
  most <- if (of == "haplotypes") 1 else 2
  if (any(dim(pool) == 0) || !all(pool@x %in% 0:most)) {
    abort(
      sprintf("A `pool` of %s needs rows, columns and only the values %s.", of, toString(0:most)),
      "Fill in missing calls, and set `pool_of = \"people\"` if its rows are genotypes."
    )
  }
  holder <- rep(pool@i + 1L, pool@x)
  variant <- rep(rep(seq_len(ncol(pool)), diff(pool@p)), pool@x)
  list(
    of = of, rows = nrow(pool), holder = sort(holder), variant = variant[order(holder)],
    frequency = tabulate(variant, ncol(pool)) / (most * nrow(pool))
  )
}

pool_window <- function(pool, width) {
  spare <- length(pool$frequency) - width
  if (spare == 0) {
    return(pool)
  }
  skipped <- sample.int(spare + 1, 1) - 1L
  inside <- pool$variant > skipped & pool$variant <= skipped + width
  pool$holder <- pool$holder[inside]
  pool$variant <- pool$variant[inside] - skipped
  pool$frequency <- pool$frequency[skipped + seq_len(width)]
  pool
}

# As latent_population(). A person is only row numbers until chosen.
pool_population <- function(model) {
  pool <- model$pool
  rows_each <- if (pool$of == "haplotypes") 2 else 1
  sizes <- tabulate(pool$holder, pool$rows)
  firsts <- cumsum(sizes) - sizes + 1L
  predictors <- sum_by_holder(model$effects[pool$variant], pool$holder, pool$rows)
  function(count) {
    rows <- matrix(sample.int(pool$rows, count * rows_each, replace = TRUE), count)
    list(
      predictor = .rowSums(predictors[rows], count, rows_each),
      alleles = .rowSums(sizes[rows], count, rows_each),
      take = function(chosen) {
        taken <- as.vector(rows[chosen, ])
        list(
          holder = rep(rep(seq_along(chosen), rows_each), sizes[taken]),
          variant = pool$variant[sequence(sizes[taken], firsts[taken])]
        )
      }
    )
  }
}
