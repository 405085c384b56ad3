# Shared by the benchmarks: timing, simulated sets, and the table of ratios.

suppressPackageStartupMessages(library(rarescore))

# Freeing one large vector makes the C library keep freed memory. Until then the peers, which
# allocate in every draw, can run several times slower on page faults alone.
invisible(numeric(4e6))
invisible(gc())

need_peers <- function(...) {
  absent <- Filter(function(peer) !requireNamespace(peer, quietly = TRUE), c(...))
  if (length(absent) > 0) stop("Install these peers first: ", toString(absent), call. = FALSE)
}

# The median elapsed seconds of several runs, after one to warm up if there are several.
seconds <- function(work, runs = 5) {
  if (runs > 1) work()
  stats::median(replicate(runs, {
    gc()
    start <- Sys.time()
    work()
    as.double(Sys.time() - start, units = "secs")
  }))
}

vector_levels <- c("portable", "AVX2", "AVX-512")
best_level <- function() vector_levels[rarescore:::probe_vector_level(2L) + 1]

at_level <- function(level, code) {
  rarescore:::probe_vector_level(match(level, vector_levels) - 1L)
  on.exit(best_level())
  code
}

# A balanced case-control study with two covariates, and a set in which each carrier has one
# variant.
carrier_study <- function(carriers, variants, samples = 2000) {
  people <- data.frame(x1 = stats::rbinom(samples, 1, 0.5), x2 = stats::rnorm(samples))
  people$y <- stats::rbinom(samples, 1, stats::plogis(0.5 * people$x1 + 0.5 * people$x2 - 0.25))
  g <- matrix(0, samples, variants)
  carried <- c(seq_len(variants), sample(variants, carriers - variants, replace = TRUE))
  g[cbind(sample(samples, carriers), carried)] <- 1
  list(g = g, people = people)
}

skat_null <- function(people) {
  SKAT::SKAT_Null_Model(y ~ x1 + x2, data = people, out_type = "D", Adjustment = FALSE)
}

comparison <- function(work, ours, peer, target) {
  data.frame(work = work, ours = ours, peer = peer, ratio = peer / ours, target = target)
}

report <- function(...) {
  table <- rbind(...)
  table$met <- ifelse(table$ratio >= table$target, "yes", "NO")
  table[c("ours", "peer", "ratio")] <- lapply(table[c("ours", "peer", "ratio")], function(x) {
    vapply(signif(x, 3), format, "", big.mark = ",")
  })
  cat(sprintf("Seconds, one thread unless stated, with %s\n", best_level()))
  print(table, row.names = FALSE, right = FALSE, width = 120)
}
