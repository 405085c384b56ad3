test_that("records that fail their FILTER are left out and counted, unless they are allowed", {
  withr::local_seed(1)
  study <- simulate_study(counts = c(3, 5, 7, 9))
  sites <- cbind(sites_for(study$g), filter = c("PASS", "q10", ".", "q10;s50"))
  vcf <- write_vcf(study$g, local_path("g.vcf"), sites)
  pgen <- if (requireNamespace("pgenlibr", quietly = TRUE)) convert_with_plink(vcf, "pgen")
  for (path in c(vcf, convert_vcf(vcf, "b"), pgen)) {
    tested <- function(filter) {
      quiet_test(rv_genotypes(path, filter = filter), study$null, "burden", "asymptotic")$p_value
    }
    of <- function(columns) {
      quiet_test(study$g[, columns], study$null, "burden", "asymptotic")$p_value
    }
    expect_identical(tested(NULL), of(c(1, 3)))
    expect_identical(tested(c("PASS", "q10")), of(1:3))
    expect_identical(tested("any"), of(1:4))
    said <- capture_messages(rv_test(path, study$null, "burden", "asymptotic"))
    expect_match(said, "2 that failed their FILTER", all = FALSE)
  }
})
