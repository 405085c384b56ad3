test_that("arguments that do not reproduce the result are refused", {
  withr::local_seed(1)
  study <- null_scan_study(4, cases = 0.4)
  result <- scan_study(study)
  refused <- function(text, rows = result, changes = list(), ...) {
    changed <- replace(study, names(changes), changes)
    expect_error(adjust_study(rows, changed, "permutation", ...), text, class = "rarescore_error")
  }
  refused("needs `genotypes`", changes = list(g = NULL))
  refused("whole result", result[1:2, ])
  refused("lacks columns", result[c("set", "test", "p_value")])
  refused("variants or carriers", changes = list(sets = lapply(study$sets, `[`, 1:3)))
  refused("other p-values", changes = list(null = rv_null(y ~ 1, study$people)))
  refused("other p-values", scan_study(study, rv_burden("flat", "less")))
  refused("methods or draws", method = "carrier")
  adaptive <- scan_study(study, method = "carrier")
  refused("methods or draws", adaptive, method = "carrier", resamples = 9)
  refused("does not define", scan_study(study, list(mine = "skat")))
})

test_that("a file is opened once, and a resampled result passes with another seed", {
  null <- suppressMessages(rv_null(case ~ sex + PC1, rv_example("phenotypes.tsv")))
  genes <- utils::read.delim(rv_example("genes.tsv"))[1:4, ]
  path <- withr::local_tempfile(fileext = ".vcf.gz")
  file.copy(rv_example("exome.vcf.gz"), path)
  result <- quiet_scan(path, null, genes, "aspu", max_maf = c(0.01, 0.001), seed = 1, threads = 1)
  rows <- test_rows(result)
  scan <- suppressMessages(
    held_scan(rows, path, null, genes, NULL, NULL, "auto", NULL, 1, rv_control())
  )
  unlink(path)
  withr::local_seed(1)
  expect_no_error(check_reproduced(rows, suppressMessages(scan$run(null)), NULL))
})

test_that("the method and the draws are checked before the genotypes are opened", {
  withr::local_seed(1)
  study <- null_scan_study(1)
  result <- scan_study(study)
  study$g <- "absent.vcf"
  expect_error(adjust_study(result, study, "permutation", method = "exact"), "cannot use")
  expect_error(adjust_study(result, study, "permutation", resamples = 0), "`resamples` must")
})
