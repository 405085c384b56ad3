# The cost of a draw and of an asymptotic p-value, beside the SKAT and aSPU packages.
# Run it on an idle machine: Rscript inst/bench/engine.R

source(system.file("bench", "common.R", package = "rarescore"))
need_peers("SKAT", "aSPU")
set.seed(1)

# Seconds on one thread and on two, in turns so that a slow spell of the machine falls on both.
resampling_seconds <- function(g, null, test, method, draws) {
  run <- function(threads) {
    seconds(function() rv_test(g, null, test, method, draws, seed = 1, threads = threads), runs = 1)
  }
  apply(replicate(9, c(run(1), run(2))), 1, stats::median)
}

with_two_threads <- function(work, ours, peer, target) {
  rbind(comparison(work, ours[1], peer, target), comparison("  two threads", ours[2], ours[1], 1.7))
}

carrier_rows <- function(test, peer_method, target, avx2_target = NULL) {
  study <- carrier_study(carriers = 40, variants = 30)
  null <- rv_null(y ~ x1 + x2, study$people)
  peer_null <- skat_null(study$people)
  peer <- seconds(runs = 1, function() {
    SKAT::SKATBinary(
      study$g, peer_null, method = peer_method, method.bin = "ER", N.Resampling = 1e7
    )
  })
  ours <- function() resampling_seconds(study$g, null, test, "carrier", 1e7)
  rbind(
    with_two_threads(paste(test, "1e7 carrier draws"), ours(), peer, target),
    if (!is.null(avx2_target) && best_level() == "AVX-512") {
      comparison("  with AVX2", at_level("AVX2", ours()[1]), peer, avx2_target)
    }
  )
}

aspu_rows <- function(trait, method, covariates, peer_draws, target) {
  samples <- 1000
  g <- sapply(stats::runif(40, 0.001, 0.01), function(maf) {
    sample(c(1, stats::rbinom(samples - 1, 2, maf)))
  })
  y <- if (trait == "binomial") rep(0:1, samples / 2) else stats::rnorm(samples)
  x <- matrix(stats::rnorm(samples * covariates), samples)
  null <- rv_null(y ~ ., data.frame(y, x))
  peer <- seconds(runs = 3, function() {
    aSPU::aSPU(
      y, g,
      cov = if (covariates > 0) x, resample = substr(method, 1, 4), model = trait,
      n.perm = peer_draws
    )
  })
  draws <- if (trait == "binomial") 1e7 else 2e6
  ours <- resampling_seconds(g, null, "aspu", method, draws)
  with_two_threads(
    sprintf("aspu %s draw, %s", method, trait), ours / draws, peer / peer_draws, target
  )
}

asymptotic_row <- function(samples = 50000, variants = 100) {
  counts <- sample(999, variants, replace = TRUE, prob = (1:999)^-1.2)
  g <- Matrix::sparseMatrix(
    i = unlist(lapply(counts, sample.int, n = samples)), j = rep(seq_len(variants), counts),
    x = 1, dims = c(samples, variants)
  )
  people <- data.frame(y = stats::rnorm(samples), matrix(stats::rnorm(samples * 10), samples))
  null <- rv_null(y ~ ., people)
  peer_null <- SKAT::SKAT_Null_Model(y ~ ., data = people, out_type = "C")
  ours <- seconds(runs = 21, function() rv_test(g, null, "skato", "asymptotic", threads = 1))
  peer <- seconds(runs = 3, function() SKAT::SKAT(g, peer_null, method = "SKATO"))
  comparison("skato asymptotic, 50,000 samples", ours, peer, 100)
}

report(
  carrier_rows("skat", "SKAT", if (best_level() == "AVX-512") 50 else 20, avx2_target = 20),
  carrier_rows("skato", "SKATO", 25),
  aspu_rows("binomial", "permutation", 0, 5000, 1000),
  aspu_rows("gaussian", "permutation", 0, 5000, 200),
  aspu_rows("binomial", "bootstrap", 3, 200, 10000),
  asymptotic_row()
)
