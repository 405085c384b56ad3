test_that("held variants give the rows that their file gives", {
  withr::local_seed(1)
  people <- utils::read.delim(rv_example("phenotypes.tsv"))[1500:1, ]
  null <- rv_null(quant ~ age, people)
  genotypes <- rv_genotypes(rv_example("exome.vcf.gz"))
  sets <- rv_sets(utils::read.delim(rv_example("genes.tsv"))[1:15, ])
  rows <- suppressMessages(match_samples(null, genotypes))$rows
  for (control in list(rv_control(), rv_control(impute = "mean", allele = "coded"))) {
    held <- suppressMessages(hold_variants(genotypes, sets, rows, 0.05, control, 1))
    scan <- function(x) quiet_scan(x, null, sets, "skat", max_maf = 0.05, control = control)
    expect_true(anyNA(held$dosages@x))
    expect_identical(scan(rv_genotypes(held$dosages, variants = held$sites)), scan(genotypes))
  }
})
