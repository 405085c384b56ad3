test_that("a singleton has one copy of its minor allele, whatever the other cut-offs", {
  withr::local_seed(1)
  study <- placed_study(c(1, 1, 1, 2), n = 30)
  study$g[, 2] <- 2 * study$g[, 2]
  study$g[, 3] <- 2 - study$g[, 3]
  sets <- list(A = study$sites$id)
  for (input in each_format(study$g, study$sites)) {
    run <- function(...) scan_placed(study, sets, "burden", genotypes = input, ...)
    expect_identical(run(max_maf = list("singleton", 0.001))$n_variants, c(2L, 0L))
    expect_identical(run(max_maf = "singleton"), run(max_maf = 0))
    expect_identical(run(max_maf = 0, control = rv_control(allele = "coded"))$n_variants, 2L)
  }
  expect_message(rv_test(study$g, study$null, "burden", max_maf = 0), "2 with more than one copy")
  expect_error(rv_test(study$g, study$null, max_maf = "rare"), "or \"singleton\"")
})
