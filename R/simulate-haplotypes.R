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
#' @param frequency `NULL`; a numeric vector of frequencies from 0 to 1, one for all variants or one
#'   for each; or a function from the number of variants to such a vector. `NULL` takes, in random
#'   order, evenly spaced quantiles of a density proportional to \eqn{f^{-1.25}} from one copy to
#'   0.5. With 10,000 haplotypes, 78% are then below 1%.
#' @param rho A number from 0 to 1: the correlation of neighbours in the normal vector.
#' @inheritParams rv_scan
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
  frequency <- frequency %||% function(count) rare_heavy_spectrum(n, count)[sample.int(count)]
  if (!is.function(frequency)) one_for_each(check_numbers(frequency, 0, 1), variants, "frequency")
  with_own_stream(as_seed(seed), {
    copies <- pmax(round(n * draw_frequencies(frequency, variants)), 1)
    ranked_haplotypes(n, copies, rho)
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
