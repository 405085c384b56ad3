# A result with the given p-values, one set each. Other columns are replaced or added by name.
fake_result <- function(p_value, ...) {
  index <- seq_along(p_value)
  result <- data.frame(
    set = sprintf("G%03d", index), chrom = as.character((index - 1) %% 22 + 1),
    start = 1e6 * index, end = 1e6 * index + 5e4, mask = NA_character_, max_maf = 0.01,
    test = "skat", n_variants = 12L, n_carriers = 30L, mac = 31, statistic = 1.5,
    p_value = p_value, log10_p = log10(p_value), p_mid = p_value, map = NA_real_, p_error = 0,
    resamples = 0, method = ifelse(is.na(p_value), NA, "asymptotic"), best = NA_character_,
    beta = NA_real_, beta_se = NA_real_, status = ifelse(is.na(p_value), "no_variants", "ok")
  )
  changes <- list(...)
  result[names(changes)] <- changes
  class(result) <- c("rv_result", "data.frame")
  result
}

# Two tests of 100 sets: evenly spread p-values, but for one hit each and a set without variants.
fake_scan <- function() {
  spread <- stats::ppoints(98)
  rbind(
    fake_result(c(spread, 1e-8, NA), test = "skato"),
    fake_result(c(1e-6, spread, NA), test = "aspu", method = c(rep("carrier", 99), NA), best = "2")
  )
}

# Called from outside the namespace, as a user calls it, so that only registered methods are found.
printed <- function(x, ...) utils::capture.output(do.call(print, list(x, ...), envir = globalenv()))

local_null_device <- function(width = 7, height = 7, frame = parent.frame()) {
  withr::local_pdf(NULL, width = width, height = height, .local_envir = frame)
}

# Two tests of traits named "001.0", "002.0", ..., each with the same evenly spread p-values.
fake_phenome <- function(n_traits = 8, n_sets = 100) {
  n <- 2 * n_sets * n_traits
  fake_result(
    rep(stats::ppoints(n_sets), 2 * n_traits),
    set = rep_len(sprintf("G%03d", seq_len(n_sets)), n),
    test = rep_len(rep(c("skato", "burden"), each = n_sets), n),
    trait = rep(sprintf("%05.1f", seq_len(n_traits)), each = 2 * n_sets)
  )
}

# Replaces the p-values of one trait's test: those of `sets`, or all.
with_p_values <- function(result, trait, test, p_value, sets = result$set) {
  own <- result$trait == trait & result$test == test & result$set %in% sets
  result[own, c("p_value", "p_mid", "log10_p")] <- list(p_value, p_value, log10(p_value))
  result
}

# Three hits in two traits, and a p-value that would be a hit in its trait alone.
phenome_with_hits <- function() {
  result <- with_p_values(fake_phenome(), "003.0", "skato", c(1e-9, 1e-7), c("G002", "G005"))
  result <- with_p_values(result, "008.0", "skato", 1e-12, "G002")
  with_p_values(result, "001.0", "burden", 1e-4, "G001")
}

inflated_p <- function(n, inflation) {
  stats::pchisq(inflation * stats::qchisq(stats::ppoints(n), 1), 1, lower.tail = FALSE)
}
