withr::local_seed(1)
cohort <- predicted_cohort()
tests <- c("burden", "skat", "skato")
scan_all <- function(null, of = cohort, sets = of$sets, method = "asymptotic", ...) {
  quiet_scan(of$genotypes, null, sets, tests, method, max_maf = 0.5, seed = 1, ...)
}
by_hand <- function(formula, offsets, of = cohort, method = "asymptotic", ...) {
  scan_by_hand(of, formula, offsets, tests, method, max_maf = 0.5, seed = 1, ...)
}
deviation <- function(people) stats::sigma(stats::lm(y ~ x1, people))
case_null <- rv_null(case ~ x1, cohort$people, predictions = cohort$loco)

test_that("each chromosome has the rows of its offset given by hand", {
  expect_same_rows(scan_all(case_null), by_hand(case ~ x1, cohort$loco))
  expect_same_rows(
    scan_all(case_null, method = "auto"), by_hand(case ~ x1, cohort$loco, method = "auto")
  )
  null <- rv_null(y ~ x1, cohort$people, predictions = cohort$loco)
  expect_same_rows(scan_all(null), by_hand(y ~ x1, deviation(cohort$people) * cohort$loco))
  skip_if_not_installed("survival")
  null <- rv_null(Surv(time, event) ~ x1, cohort$people, predictions = cohort$loco)
  expect_same_rows(scan_all(null), by_hand(Surv(time, event) ~ x1, cohort$loco))
})

test_that("a ranked trait is ranked before the prediction is taken from it", {
  skewed <- cohort
  skewed$people$y <- exp((cohort$people$y - 170) / 12 - 0.25 * cohort$people$x1)
  null <- suppressWarnings(
    rv_null(y ~ x1, skewed$people, rank_normal = TRUE, predictions = cohort$loco)
  )
  skewed$people$y <- qnorm((rank(residuals(lm(y ~ x1, skewed$people))) - 0.5) / 600)
  expect_same_rows(scan_all(null), by_hand(y ~ x1, deviation(skewed$people) * cohort$loco, skewed))
})

test_that("the unit of a quantitative trait is found among the analysed samples", {
  genotyped <- cohort
  genotyped$genotypes <- rv_genotypes(cohort$g[1:500, ], variants = cohort$sites)
  null <- rv_null(y ~ x1, cohort$people, predictions = cohort$loco)
  offsets <- deviation(cohort$people[1:500, ]) * cohort$loco
  known <- cohort$sites$id[3]
  expect_same_rows(
    scan_all(null, genotyped, condition = known),
    by_hand(y ~ x1, offsets, genotyped, condition = known)
  )
})

test_that("relatives keep their model, and its warnings are not repeated", {
  skip_if_not_installed("lme4")
  kinship <- Matrix::kronecker(matrix(c(1, 0.5, 0.5, 1), 2), Matrix::Diagonal(300))
  dimnames(kinship) <- rep(list(cohort$people$IID), 2)
  null <- quiet_null(y ~ x1, cohort$people, kinship = kinship, predictions = cohort$loco)
  offsets <- deviation(cohort$people) * cohort$loco
  expect_same_rows(scan_all(null), by_hand(y ~ x1, offsets, null_options = list(kinship = kinship)))
  formula <- case ~ x1 + (1 | family)
  null <- suppressWarnings(quiet_null(formula, cohort$people, predictions = cohort$loco))
  expect_length(capture_warnings(rows <- scan_all(null)), 0)
  expect_same_rows(rows, suppressWarnings(by_hand(formula, cohort$loco)))
})

test_that("every trait type joins predictions with relatives, in checkpoints and on workers", {
  skip_if_not_installed("survival")
  ids <- cohort$people$IID
  options <- list(kinship = data.frame(ID1 = ids[1:300], ID2 = ids[301:600], kinship = 0.25))
  alike <- cohort
  copied <- c("case", "time", "event")
  alike$people[301:400, copied] <- cohort$people[1:100, copied]
  alike$g[301:400, ] <- cohort$g[1:100, ]
  alike$genotypes <- rv_genotypes(alike$g, variants = cohort$sites)
  scan <- function(...) scan_all(null, alike, method = "auto", ...)
  for (formula in c(Surv(time, event) ~ x1, case ~ x1)) {
    null <- quiet_null(formula, alike$people, kinship = options$kinship, predictions = cohort$loco)
    expected <- by_hand(formula, cohort$loco, method = "auto", of = alike, null_options = options)
    expect_same_rows(rows <- scan(), expected)
    unrelated <- by_hand(formula, cohort$loco, alike)
    expect_gt(max(abs(scan_all(null, alike)$log10_p - unrelated$log10_p)), 0.05)
  }
  folder <- local_path("checkpoint")
  expect_identical(scan(checkpoint = folder), rows)
  unlink(chunk_path(folder, 2))
  expect_identical(scan(checkpoint = folder), rows)
  skip_if_not_installed("BiocParallel")
  skip_on_os("windows")
  expect_identical(scan(BPPARAM = BiocParallel::MulticoreParam(2)), rows)
})

test_that("each chromosome's fit has the residual variance that is given or found", {
  uneven <- cohort
  uneven$people$y <- 170 + (cohort$people$y - 170) * (1 + cohort$people$male)
  formula <- y ~ x1 + male
  offsets <- stats::sigma(stats::lm(formula, uneven$people)) * cohort$loco
  rows <- lapply(list(NULL, ~male, ~1), function(variance) {
    null <- quiet_null(formula, uneven$people, variance = variance, predictions = cohort$loco)
    expected <- by_hand(formula, offsets, uneven, null_options = list(variance = variance))
    expect_same_rows(scan_all(null), expected)
    expected$log10_p
  })
  expect_gt(max(abs(rows[[1]] - rows[[3]])), 0.1)
  expect_gt(max(abs(rows[[2]] - rows[[3]])), 0.1)
})

test_that("missing calls that go with the trait are weighed by the chromosome's own fit", {
  gappy <- cohort
  is_lost <- runif(length(cohort$g)) < 0.2 * cohort$people$case
  gappy$genotypes <- write_bed(replace(cohort$g, is_lost, NA), local_path("g"), cohort$sites)
  expect_warning(rows <- scan_all(case_null, gappy), "The p-values of 12 sets allow for missing")
  expect_same_rows(rows, suppressWarnings(by_hand(case ~ x1, cohort$loco, gappy)))
})

test_that("sets on X are tested with sex and with X's prediction, which is said once", {
  sexed <- predicted_cohort(chroms = c("1", "X", "Y"))
  sexed$people$y <- sexed$people$y + 4 * sexed$people$male
  g <- sexed$g * (1 + sexed$people$male)
  g[sexed$people$male == 0, sexed$sites$chrom == "Y"] <- 0
  sexed$genotypes <- rv_genotypes(g, variants = sexed$sites, sex = 2 - sexed$people$male)
  null <- rv_null(y ~ x1, sexed$people, predictions = sexed$loco)
  said <- capture_messages(rv_scan(sexed$genotypes, null, sexed$sets, "burden", max_maf = 0.5))
  expect_length(grep("sex added", said), 1)
  offsets <- deviation(sexed$people) * sexed$loco
  expect_same_rows(scan_all(null, sexed), by_hand(y ~ x1, offsets, sexed))
  variants <- suppressMessages(
    rv_variants(sexed$genotypes, null, sexed$sets, "G02", resamples = 999, max_maf = 0.5, seed = 1)
  )
  row <- quiet_scan(sexed$genotypes, null, sexed$sets[2], "aspu", "auto", 999, 0.5, seed = 1)
  expect_ratio(variants$p_set[1], row$p_value, 1e-9)
})

test_that("a set that no prediction leaves out is tested without one, and that is said", {
  plain <- rv_null(case ~ x1, cohort$people)
  run <- function(null, genotypes, sets) {
    as.data.frame(rv_scan(genotypes, null, sets, "burden", "asymptotic", max_maf = 0.5))
  }
  sets <- list(own = 1:3, both = 1:6)
  expect_message(rows <- run(case_null, cohort$genotypes, sets), "all of a set's .*\"both\"")
  expect_identical(rows$p_value == run(plain, cohort$genotypes, sets)$p_value, c(FALSE, TRUE))
  expect_warning(rows <- run(case_null, cohort$g, sets), "no chromosome: 2 sets")
  expect_identical(rows, run(plain, cohort$g, sets))
  null <- rv_null(case ~ x1, cohort$people, predictions = cohort$loco[, 2:3])
  expect_warning(rows <- run(null, cohort$genotypes, sets), "none for chromosome \"1\": 2 sets")
  expect_identical(rows, run(plain, cohort$genotypes, sets))
})

test_that("chromosomes are found however they are spelt", {
  columns <- function(names, chroms, last_is_x = FALSE, human = TRUE) {
    predictions <- list(columns = setNames(seq_along(names), names), last_is_x = last_is_x)
    chrom_columns(predictions, chroms, human)
  }
  others <- c("2", "X", "Y", "MT", "GL000192.1", NA)
  expect_identical(columns(1:23, others, TRUE), c(2L, 23L, 23L, 23L, 0L, 0L))
  expect_identical(columns(1:23, others), c(2L, 23L, 0L, 0L, 0L, 0L))
  expect_identical(columns(1:22, others), c(2L, 0L, 0L, 0L, 0L, 0L))
  expect_identical(columns(1:30, c("23", "X"), TRUE, human = FALSE), c(23L, 30L))
  expect_identical(columns(1:30, "X", TRUE), 0L)
  expect_identical(columns("0", others), rep(1L, 6))
  prefixed <- cohort$loco
  colnames(prefixed) <- c("chr1", "Chr2", "X3")
  null <- rv_null(case ~ x1, cohort$people, predictions = prefixed)
  expect_identical(scan_all(null), scan_all(case_null))
})

test_that("each chromosome is fitted once, whatever the sets' order and the chunks", {
  expected <- scan_all(case_null)
  withr::local_options(rarescore.chunk_variants = 1)
  fits <- 0
  count <- function() fits <<- fits + 1
  suppressMessages(trace("fit_null", bquote(.(count)()), print = FALSE, where = rv_scan))
  withr::defer(suppressMessages(untrace("fit_null", where = rv_scan)))
  expect_identical(scan_all(case_null), expected)
  expect_identical(fits, 3)
})

test_that("each of several traits has the rows that it has alone", {
  nulls <- list(
    case = case_null, plain = rv_null(y ~ x1, cohort$people),
    some = quiet_null(y ~ x1, cohort$people[-(1:50), ], predictions = cohort$loco[, c(3, 1, 2)])
  )
  rows <- scan_all(nulls)
  for (trait in names(nulls)) {
    expect_identical(rows$log10_p[rows$trait == trait], scan_all(nulls[[trait]])$log10_p)
  }
})

test_that("files, checkpoints and workers give the same rows", {
  withr::local_options(rarescore.chunk_variants = 6)
  expected <- scan_all(case_null)
  filed <- cohort
  sorted <- order(cohort$sites$chrom)
  filed$genotypes <- write_vcf(cohort$g[, sorted], local_path("g.vcf"), cohort$sites[sorted, ])
  folder <- local_path("checkpoint")
  expect_identical(scan_all(case_null, filed, checkpoint = folder), expected)
  unlink(chunk_path(folder, c(2, 3, 6)))
  reordered <- rv_null(case ~ x1, cohort$people[600:1, ], predictions = cohort$loco)
  expect_identical(scan_all(reordered, filed, checkpoint = folder), expected)
  other <- rv_null(case ~ x1, cohort$people, predictions = 0.9 * cohort$loco)
  expect_error(scan_all(other, filed, checkpoint = folder), "What differs: null model")
  skip_if_not_installed("BiocParallel")
  skip_on_os("windows")
  expect_identical(scan_all(case_null, filed, BPPARAM = BiocParallel::MulticoreParam(2)), expected)
})

test_that("rv_test() and rv_variants() use the prediction of the set's chromosome", {
  people <- cbind(cohort$people, second = cohort$loco[, 2])
  hand <- rv_null(case ~ x1 + offset(second), people)
  genotypes <- rv_genotypes(cohort$g[, 4:6], variants = cohort$sites[4:6, ])
  expected <- quiet_test(genotypes, hand, seed = 1)
  expect_same_rows(quiet_test(genotypes, case_null, seed = 1), expected)
  variants <- function(null) {
    rv_variants(cohort$genotypes, null, cohort$sets, "G02", "auto", 999, 0.5, seed = 1)
  }
  expect_equal(variants(case_null), variants(hand), tolerance = 1e-6)
})

test_that("rv_adjust() repeats each chromosome under its own model", {
  hand <- rv_null(case ~ x1 + offset(second), cbind(cohort$people, second = cohort$loco[, 2]))
  adjust <- function(null, sets, correction, repeats) {
    rows <- rv_scan(cohort$genotypes, null, sets, "burden", "asymptotic", max_maf = 0.5)
    rv_adjust(
      rows, correction, cohort$genotypes, null, sets,
      method = "asymptotic", repeats = repeats, seed = 1
    )
  }
  second <- cohort$sets[cohort$chrom == "2"]
  for (correction in c("permutation", "monte_carlo")) {
    expect_equal(adjust(case_null, second, correction, 19), adjust(hand, second, correction, 19))
  }
  # The sets are all but independent, so Sidak's correction is right.
  rows <- adjust(case_null, cohort$sets, "monte_carlo", 99)
  expect_lt(max(abs(rows$p_adjusted - (1 - (1 - rows$p_value)^12))), 0.15)
})
