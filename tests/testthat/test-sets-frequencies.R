outside <- data.frame(
  variant = paste0("1:", 1:7, "00:A:G"), af = c(0.2, 0.001, 0.998, 0.3, 0.004, 0, 0.002)
)

test_that("a reference decides cut-offs and weights, from every kind of source", {
  withr::local_seed(2)
  study <- placed_study(c(1, 1, 2, 3, 50, 4, 1))
  used <- c(rs2 = 0.001, rs3 = 0.002, rs5 = 0.004, rs6 = 4 / 400, rs7 = 0.002)
  smoothed <- (400 * used + 1) / 402
  weights <- lapply(list(stats::dbeta(used, 1, 25), 1 / sqrt(smoothed * (1 - smoothed))), rv_burden)
  expected <- tested_part(scan_placed(study, list(A = names(used)), weights))[-1]
  listed <- cbind(set = "A", outside)
  vcf <- info_vcf(
    c("AF_nfe,Number=A,Type=Float,Description=\"\"", vep_declaration("Allele|SYMBOL|gnomAD")),
    sprintf("1 %d00 A T,G AF_nfe=0.5,%s;CSQ=G|A|%s", 1:7, outside$af, outside$af)
  )
  sources <- list(
    rv_sets(listed, frequencies = "af"), rv_sets(listed[1:2], frequencies = outside),
    rv_sets(listed, frequencies = lines_file(paste(study$sites$id, outside$af))),
    rv_sets(
      listed, frequencies = lines_file(c("snp,n,p", paste0("rs", 1:7, ",9,", outside$af))),
      frequency_field = "p"
    ),
    rv_sets(listed, frequencies = vcf, frequency_field = "AF_nfe"),
    rv_sets(vcf, frequencies = "gnomAD")
  )
  for (sets in sources) {
    for (input in each_format(study$g, study$sites)) {
      result <- scan_placed(study, sets, c("burden", "fp"), 0.005, genotypes = input)
      expect_equal(tested_part(result)[-1], expected)
    }
  }
  expect_error(rv_sets(listed, frequencies = vcf), "no INFO field \"AF\".*AF_nfe")
  bcf <- convert_vcf(vcf, "b")
  expect_identical(rv_sets(listed, frequencies = bcf, frequency_field = "AF_nfe"), sources[[5]])
})

test_that("variants that the reference lacks follow the rule, and are reported", {
  withr::local_seed(3)
  study <- placed_study(c(1, 1, 50))
  sets <- function(rule) {
    rv_sets(list(A = study$sites$id), frequencies = outside[1, ], if_absent = rule)
  }
  count <- function(rule) scan_placed(study, sets(rule), "burden", c(0, 0.01))$n_variants
  expect_identical(lapply(c("sample", "rare", "drop"), count), list(2:1, c(2L, 2L), 1:0))
  said <- capture_messages(rv_scan(study$genotypes, study$null, sets("drop"), "burden"))
  expect_match(said, "No reference frequency for 2 of 3 variants.*left out", all = FALSE)
  for (input in each_format(study$g, study$sites)) {
    expect_identical(
      scan_placed(study, sets("drop"), "burden", 0.01, genotypes = input)$status, "no_variants"
    )
  }
  elsewhere <- rv_sets(list(A = "rs1"), frequencies = outside[7, ])
  expect_warning(scan_placed(study, elsewhere), "No reference frequency for 1 of 1")
})

test_that("faulty frequencies are refused", {
  with_values <- function(af) rv_sets(list(A = "x"), frequencies = data.frame(variant = "x", af))
  expect_error(with_values(5), "not percentages")
  expect_error(with_values("low"), "not a number")
  expect_error(with_values(c(0.1, 0.2)), "more than one frequency")
  expect_error(rv_sets(list(A = "x"), frequencies = "af"), "neither a file nor a column")
  expect_error(rv_sets(list(A = "x"), if_absent = "drop"), "Give `frequencies` too")
})

test_that("follow-up and adjustment see the variants that the scan saw", {
  withr::local_seed(4)
  study <- placed_study(c(1, 1, 2, 3, 50, 4, 1))
  table <- cbind(set = rep(c("A", "B"), c(5, 2)), outside, annotation = "lof&x")
  sets <- rv_sets(table, frequencies = "af")
  vcf <- write_vcf(study$g, local_path("g.vcf"), study$sites)
  masks <- lines_file("m lof")
  result <- scan_placed(study, sets, "burden", c(0, 0.005), masks = masks, genotypes = vcf)
  adjust <- function(genotypes) {
    suppressMessages(rv_adjust(
      result, "permutation", genotypes, study$null, sets,
      masks = masks, repeats = 5, seed = 1
    ))
  }
  expect_identical(adjust(vcf), adjust(study$genotypes))

  for (cutoff in list(0.005, "singleton")) {
    listed <- suppressMessages(
      rv_variants(vcf, study$null, sets, "A", max_maf = cutoff, resamples = 999, seed = 1)
    )
    expect_setequal(listed$variant, paste0("rs", if (cutoff == 0.005) c(2, 3, 5) else 1:2))
    expect_identical(
      listed$p_set[1], scan_placed(study, sets, "aspu", cutoff, resamples = 999)$p_value[1]
    )
  }
})
