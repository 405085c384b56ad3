# Exact and far-tail p-values, beside the SKAT package's resampling.
# Run it on an idle machine: Rscript inst/bench/tail.R

source(system.file("bench", "common.R", package = "rarescore"))
need_peers("SKAT")
set.seed(1)

# The peer enumerates if there are at most `draws` labellings, and otherwise makes that many draws.
peer_seconds <- function(study, runs, draws = 1e7) {
  null <- skat_null(study$people)
  seconds(runs = runs, function() {
    SKAT::SKATBinary(study$g, null, method = "SKAT", method.bin = "ER", N.Resampling = draws)
  })
}

our_skat <- function(study, method) {
  null <- rv_null(y ~ x1 + x2, study$people)
  function() rv_test(study$g, null, "skat", method, seed = 1, threads = 1)
}

# Makes cases of more and more carriers until the p-value is near 1e-12.
strong_study <- function() {
  study <- carrier_study(carriers = 200, variants = 30)
  for (carrier in sample(which(rowSums(study$g) > 0 & study$people$y == 0))) {
    study$people$y[carrier] <- 1
    if (our_skat(study, "asymptotic")()$p_value > 1e-8) next
    if (our_skat(study, "auto")()$p_value < 2e-12) break
  }
  study
}

twenty <- carrier_study(carriers = 20, variants = 20)
forty <- carrier_study(carriers = 40, variants = 30)
strong <- strong_study()
draws_seconds <- peer_seconds(forty, runs = 3)
report(
  comparison(
    "exact SKAT, 20 carriers", seconds(our_skat(twenty, "exact"), 21), peer_seconds(twenty, 5), 30
  ),
  comparison("exact SKAT, 40 carriers", seconds(our_skat(forty, "exact")), draws_seconds, 5),
  comparison("far tail, 200 carriers", seconds(our_skat(strong, "auto")), draws_seconds, 1)
)
with(our_skat(strong, "auto")(), {
  cat(
    sprintf("The far tail gave %.2g, to %.1f%%, by %s.\n", p_value, 100 * p_error / p_value, method)
  )
})
