# A study with polygenic predictions, and scans with those given by hand as offsets.

# Each of `chroms` has a part of the polygenic score and four sets, which are not in their order.
# `loco` is in log odds, and in about the deviation of `y`'s residuals.
predicted_cohort <- function(n = 600, chroms = c("1", "2", "3"), missing = 0) {
  parts <- matrix(stats::rnorm(n * length(chroms), sd = 0.7 / sqrt(length(chroms))), n)
  study <- simulate_study(n, counts = rep(c(2, 5, 9), 4 * length(chroms)))
  people <- study$people
  people$male <- stats::rbinom(n, 1, 0.5)
  people$family <- rep(seq_len(n / 2), 2)
  liability <- 0.4 * people$x1 + rowSums(parts)
  people$y <- 170 + 8 * (liability + stats::rnorm(n, sd = 0.7))
  people$case <- stats::rbinom(n, 1, stats::plogis(liability - 1))
  onset <- stats::rexp(n, exp(liability))
  people[c("time", "event")] <- list(pmin(onset, 1), as.integer(onset < 1))
  g <- replace(study$g, sample(length(study$g), missing), NA)
  sites <- sites_for(g, chrom = rep(rep(chroms, each = 3), 4))
  sites$pos <- 5e6 + seq_len(ncol(g))
  loco <- signif(rowSums(parts) - parts, 6)
  dimnames(loco) <- list(people$IID, chroms)
  sets <- split(sites$id, sprintf("G%02d", rep(seq_len(ncol(g) / 3), each = 3)))
  list(
    people = people, g = g, sites = sites, loco = loco, sets = sets, parts = parts,
    genotypes = rv_genotypes(g, variants = sites), chrom = rep(chroms, 4)
  )
}

# The scan of each chromosome's sets with its column of `offsets` in the formula.
scan_by_hand <- function(cohort, formula, offsets, ..., null_options = list()) {
  formula[[3]] <- call("+", formula[[3]], quote(offset(by_hand)))
  rows <- do.call(rbind, lapply(unique(cohort$chrom), function(chrom) {
    people <- cbind(cohort$people, by_hand = offsets[, chrom])
    null <- do.call(quiet_null, c(list(formula, people), null_options))
    quiet_scan(cohort$genotypes, null, cohort$sets[cohort$chrom == chrom], ...)
  }))
  rows <- rows[order(rows$set), ]
  rownames(rows) <- NULL
  rows
}

expect_same_rows <- function(actual, expected) {
  testthat::expect_equal(actual, expected, tolerance = 1e-6)
  expect_ratio(actual$p_value, expected$p_value, 1e-6)
}

# As regenie writes it: chromosomes that have no part of their own get the whole score.
loco_lines <- function(cohort, ids = paste0(cohort$people$IID, "_", cohort$people$IID)) {
  whole <- signif(rowSums(cohort$parts), 6)
  rows <- cbind(cohort$loco, matrix(whole, length(whole), 23 - ncol(cohort$loco)))
  paste(c("FID_IID", 1:23), apply(cbind(ids, rows), 2, paste, collapse = " "), "")
}

loco_file <- function(lines, name = "step1_1.loco", frame = parent.frame()) {
  path <- local_path(name, frame)
  connection <- if (endsWith(name, ".gz")) gzfile(path, "w") else file(path, "w")
  writeLines(lines, connection)
  close(connection)
  path
}

# The predictions that a model holds for a chromosome, in the order of the data.
held_prediction <- function(null, chrom) {
  in_data_order(null, row_prediction(null$predictions, null$predictions$columns[[chrom]]))
}
