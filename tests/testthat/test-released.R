# The two promises to users: what they stored with a release opens whole, and their programs run.
skip_if_not_installed("survival")
skip_if_not_installed("lme4")

pinned <- function(...) test_path("released", "0.1.0", paste0(...))
pinned_table <- function(name) {
  utils::read.delim(pinned(name, ".tsv"), quote = "", colClasses = "character")
}
answers <- readRDS(pinned("null-answers.rds"))
models <- stats::setNames(lapply(pinned("null-", names(answers), ".rds"), readRDS), names(answers))
local_files <- function(frame = parent.frame()) {
  released_files(pinned(""), withr::local_tempdir(.local_envir = frame))
}

# A seeded p-value may move within its Monte Carlo error.
expect_same_p_values <- function(actual, expected, label) {
  expect_identical(as.list(actual[row_counts]), as.list(expected[row_counts]), label = label)
  expect_identical(is.na(actual$log10_p), is.na(expected$log10_p), label = label)
  error <- sqrt((actual$p_error / actual$p_value)^2 + (expected$p_error / expected$p_value)^2)
  gaps <- log(10) * abs(actual$log10_p - expected$log10_p) - 4 * error
  expect_lt(max(gaps, na.rm = TRUE), 1e-6, label = label)
}

test_that("a stored null model of each design opens and scans", {
  files <- local_files()
  for (design in names(models)) {
    null <- models[[design]]
    expected <- answers[[design]]
    expect_match(printed(null)[1], "<rv_null>")
    for (method in c("coef", "nobs", "fitted", "residuals")) {
      expect_identical(get(method)(null), expected[[method]], label = paste(design, method))
    }
    beta <- expected$asymptotic$beta
    # The release only approximated these effects. test-effect-refitted.R has their full fits.
    if (grepl("^(cox|ordered|binary_)", design)) {
      refitted <- suppressWarnings(refit_null(null, subset_design(null, TRUE)))
      beta <- released_scan(files, refitted, "asymptotic")$beta
      # Its bootstrap was conservative in strata of some tens of samples.
      if (design == "cox_strata") expected$auto <- released_scan(files, refitted, "auto")
    }
    for (method in c("asymptotic", "auto")) {
      rows <- released_scan(files, null, method)
      expect_same_p_values(rows, expected[[method]], paste(design, method))
      expect_equal(rows$beta, beta, tolerance = 1e-6, label = design)
    }
  }
})

test_that("a stored null model is refitted, adjusted and followed up as a new one is", {
  files <- local_files()
  g <- readRDS(pinned("genotypes.rds"))
  for (design in names(models)) {
    rows <- suppressWarnings(quiet_test(g[-(1:4), 1:6], models[[design]], "skat", "asymptotic"))
    expect_identical(rows$status, "ok", label = design)
    variants <- rv_variants(g[, 1:6], models[[design]], resamples = 99, seed = 1)
    expect_true(all(is.finite(variants$z)), label = design)
  }
  for (correction in c("permutation", "monte_carlo")) {
    adjusted <- suppressMessages(rv_adjust(
      answers$binary$auto, correction, files$study.bed, models$binary, files$sets.tsv,
      repeats = 9, seed = 1
    ))
    expect_true(all(adjusted$p_adjusted >= 0.1))
  }
})

test_that("a stored null model is upgraded to what fitting its design gives today", {
  for (design in names(models)) {
    upgraded <- check_null(models[[design]])
    refitted <- suppressWarnings(refit_null(upgraded, subset_design(upgraded, TRUE)))
    by_name <- function(fields) fields[order(names(fields))]
    expect_identical(upgraded$version, null_format_version)
    expect_equal(by_name(upgraded$engine$law), by_name(refitted$engine$law), tolerance = 1e-4)
    expect_equal(upgraded$engine$dependence, refitted$engine$dependence, tolerance = 1e-4)
  }
})

test_that("a half-finished checkpoint resumes, and keeps its finished rows", {
  calls <- released_checkpoints(local_files(), models, readRDS(pinned("genotypes.rds")))
  finished <- readRDS(pinned("checkpoint-answers.rds"))
  for (name in names(calls)) {
    folder <- withr::local_tempdir()
    file.copy(list.files(pinned("checkpoint-", name), full.names = TRUE), folder, copy.mode = FALSE)
    said <- capture_messages(rows <- do.call(rv_scan, c(calls[[name]], checkpoint = folder)))
    expect_match(said, "The checkpoint holds 2 of 4 chunks", all = FALSE)
    expected <- finished[[name]]
    kept <- expected$set %in% unique(expected$set)[c(1, 3)]
    expect_identical(as.list(rows[kept, names(expected)]), as.list(expected[kept, ]))
    expect_true(all(is.na(rows[kept, setdiff(names(rows), names(expected))])))
    expect_same_p_values(rows, expected, name)
  }
})

test_that("a checkpoint resumes when its script fits a model of relatives again", {
  stored <- models$kinship
  family <- apply(models$family$random$Zt, 2, which.max)[match(stored$ids, models$family$ids)]
  kinship <- (outer(family, family, `==`) + diag(length(family))) / 2
  dimnames(kinship) <- list(stored$ids, stored$ids)
  people <- data.frame(IID = stored$ids, y = stored$y, x1 = stored$x[, "x1"])
  refitted <- replace(models, "kinship", list(rv_null(y ~ x1, people, kinship = kinship)))
  folder <- withr::local_tempdir()
  file.copy(list.files(pinned("checkpoint-vcf"), full.names = TRUE), folder, copy.mode = FALSE)
  call <- released_checkpoints(local_files(), refitted, readRDS(pinned("genotypes.rds")))$vcf
  said <- capture_messages(do.call(rv_scan, c(call, checkpoint = folder)))
  expect_match(said, "The checkpoint holds 2 of 4 chunks", all = FALSE)
})

test_that("a stored result file opens whole", {
  expected <- readRDS(pinned("result-answer.rds"))
  expect_identical(rv_read(pinned("result.tsv")), expected)
})

# Whether each released list of values starts today's, since new ones may only follow.
expect_kept_in_order <- function(released, today) {
  for (name in names(released)) {
    expect_identical(today[[name]][seq_along(released[[name]])], released[[name]], label = name)
  }
}

test_that("every function keeps its arguments, their order and their defaults", {
  by_function <- function(table) split(paste(table$argument, table$default), table$name)
  expect_kept_in_order(by_function(pinned_table("arguments")), by_function(public_arguments()))
})

test_that("every table keeps its columns, their order and their types", {
  by_table <- function(table) split(paste(table$column, table$type), table$table)
  today <- public_columns(local_files(), models)
  expect_kept_in_order(by_table(pinned_table("columns")), by_table(today))
})
