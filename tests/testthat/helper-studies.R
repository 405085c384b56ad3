# Small simulated studies, and quiet ways to test them.

# Variant j has counts[j] carriers. With `pool`, all carriers are among that many people, so that
# they share variants; a share `homozygous` of the calls is 2.
simulate_study <- function(n = 200, counts = c(1, 1, 2, 3, 5), cases = 0.3, covariates = TRUE,
                           pool = n, homozygous = 0, effect = 0) {
  ids <- sprintf("S%04d", seq_len(n))
  eligible <- sample.int(n, pool)
  g <- matrix(0, n, length(counts), dimnames = list(ids, paste0("v", seq_along(counts))))
  for (j in seq_along(counts)) {
    g[eligible[sample.int(pool, counts[j])], j] <- 1 + stats::rbinom(counts[j], 1, homozygous)
  }
  people <- data.frame(IID = ids, x1 = stats::rnorm(n), x2 = stats::rbinom(n, 1, 0.5))
  liability <- covariates * (0.8 * people$x1 + 0.5 * people$x2) +
    drop(g %*% rep_len(effect, ncol(g)))
  people$y <- if (is.na(cases)) {
    liability + stats::rnorm(n)
  } else {
    as.double(rank(-liability - stats::rlogis(n)) <= round(cases * n))
  }
  formula <- if (covariates) y ~ x1 + x2 else y ~ 1
  list(g = g, people = people, formula = formula, null = rv_null(formula, people))
}

quiet_test <- function(...) as.data.frame(suppressMessages(rv_test(...)))
quiet_scan <- function(...) as.data.frame(suppressMessages(rv_scan(...)))

# The scores that the engine draws for rv_test() with the same arguments: draws by variants.
engine_draws <- function(study, method, draws, seed = 1, control = rv_control()) {
  settings <- scan_settings(study$null, "skat", method, draws, 0.5, seed, 1, FALSE, control)
  genotypes <- rv_genotypes(study$g)
  source <- open_variants(genotypes, NULL, match_samples(study$null, genotypes)$rows, settings, 1)
  scores <- probe_draws(study$null$engine, source$read(seq_len(ncol(study$g))), settings)
  matrix(scores, nrow = draws, byrow = TRUE)
}

# Relative error, which expect_equal() does not give for small numbers.
expect_ratio <- function(actual, expected, within) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lt(max(abs(log(actual) - log(expected))), log1p(within))
}

# A Monte Carlo p-value against the truth, in its own standard errors and those of the truth.
expect_within_error <- function(result, truth, truth_error = 0, errors = 4) {
  spread <- sqrt(result$p_error^2 + truth_error^2) + 1e-9 * truth
  testthat::expect_lt(max(abs(result$p_value - truth) / spread), errors)
}

at_vector_level <- function(level, code) {
  probe_vector_level(level)
  on.exit(probe_vector_level(2L))
  code
}

# Twelve genes in a PLINK fileset and a VCF, and `scan()`, which takes other arguments of rv_scan().
# Each gene is a chunk of its own.
chunked_study <- function(frame = parent.frame()) {
  withr::local_options(rarescore.chunk_variants = 1, .local_envir = frame)
  withr::local_seed(1)
  study <- simulate_study(n = 500, counts = rep(c(1, 2, 4, 7, 9), 12))
  g <- replace(study$g, sample(length(study$g), 50), NA)
  sites <- sites_for(g, chrom = rep(c("chr1", "chr2"), each = 30))
  sets <- data.frame(
    set = rep(LETTERS[1:12], each = 5), variant = sites$id, weight = stats::runif(60),
    annotation = c("stop", "missense")
  )
  usual <- list(
    genotypes = write_bed(g, local_path("g", frame), sites), null = study$null, sets = sets,
    tests = list("skato", own = rv_burden(weights = "weight")), max_maf = c(0.01, 0.005),
    masks = list(stop = "stop", all = c("stop", "missense")), seed = 1, threads = 2
  )
  scan <- function(...) {
    given <- list(...)
    suppressMessages(do.call(rv_scan, replace(usual, names(given), given)))
  }
  list(
    g = g, sites = sites, people = study$people, usual = usual, scan = scan, expected = scan(),
    vcf = write_vcf(g, local_path("g.vcf", frame), sites)
  )
}

# A test that calls `visit()` for each set that it weighs.
watched_test <- function(visit) {
  force(visit)
  list(watched = rv_skat(weights = function(maf) {
    visit()
    1 - maf
  }))
}
