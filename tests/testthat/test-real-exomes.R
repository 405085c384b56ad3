scan_chromosome_22 <- function(trait, ...) {
  formula <- stats::reformulate(c("sex", paste0("PC", 1:5)), trait)
  null <- suppressMessages(rv_null(formula, shared_data("1000g", "phenotypes.tsv")))
  files <- shared_data("1000g", c("exons_chr22.vcf.gz", "genes.tsv"))
  quiet_scan(files[1], null, files[2], seed = 1, ...)
}

test_that("asymptotic p-values on real exomes are the SKAT package's", {
  reference <- utils::read.delim(shared_data("1000g", "skat-reference.tsv"))
  for (trait in c("case", "quant")) {
    expected <- reference[reference$trait == trait, ]
    result <- scan_chromosome_22(trait, c("burden", "skat", "skato"), "asymptotic")
    ours <- lapply(split(result, result$test), function(x) x[match(expected$set, x$set), ])
    for (count in c("n_variants", "n_carriers", "mac")) {
      expect_equal(ours$burden[[count]], expected[[count]])
    }
    expect_ratio(ours$burden$p_value, expected$burden, 1e-3)
    # The peer is wrong for IGLJ7, as the next test shows.
    usual <- expected$skat > 1e-4 & expected$set != "IGLJ7"
    expect_ratio(ours$skat$p_value[usual], expected$skat[usual], 0.02)
    gap <- abs(log(ours$skato$p_value / expected$skato))
    expect_lt(stats::median(gap), log(1.05))
    expect_identical(setdiff(expected$set[gap > log(1.5)], "CHEK2"), character())
  }
})

test_that("where we and the SKAT package differ, simulation sides with us", {
  genes <- utils::read.delim(shared_data("1000g", "genes.tsv"))
  reference <- utils::read.delim(shared_data("1000g", "skat-reference.tsv"))
  null <- rv_null(quant ~ sex + PC1 + PC2 + PC3 + PC4 + PC5, shared_data("1000g", "phenotypes.tsv"))
  for (case in list(c("IGLJ7", "skat"), c("CHEK2", "skato"))) {
    run <- function(...) {
      vcf <- shared_data("1000g", "exons_chr22.vcf.gz")
      quiet_scan(vcf, null, genes[genes$gene == case[1], ], case[2], seed = 1, ...)
    }
    drawn <- run("perturbation", 4e6)
    expect_within_error(drawn, run("asymptotic")$p_value)
    peer <- reference[reference$set == case[1] & reference$trait == "quant", case[2]]
    expect_gt(abs(drawn$p_value - peer), 5 * drawn$p_error)
  }
})

test_that("auto finds the planted gene and not the one that fools the asymptotic test", {
  result <- scan_chromosome_22("case", "burden")
  expect_identical(result$set[which.min(result$p_value)], "CHEK2")
  expect_ratio(result$p_value[result$set == "IGLV3-12"], 1.8e-3, 0.4)
})
