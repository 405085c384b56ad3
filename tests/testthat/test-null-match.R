test_that("the null is refitted on the samples that have genotypes, and the user is told", {
  withr::local_seed(1)
  study <- simulate_study(counts = c(5, 9, 12))
  g <- study$g[31:200, ]
  expect_message(
    result <- rv_test(g, study$null, c("skat", "aspu"), seed = 1),
    "30 samples with no genotypes.*refitted"
  )
  both <- rv_null(study$formula, study$people[31:200, ])
  expect_identical(result, rv_test(g, both, c("skat", "aspu"), seed = 1))
  expect_message(rv_test(study$g, both), "30 samples with genotypes but no complete phenotypes")
})

test_that("without IDs, rows pair by position before incomplete ones are dropped", {
  withr::local_seed(2)
  study <- simulate_study(counts = c(5, 9, 12))
  people <- study$people[-1]
  people$x1[1:5] <- NA
  null <- suppressMessages(rv_null(study$formula, people))
  expect_identical(
    quiet_test(study$g, null, seed = 1),
    quiet_test(study$g[-(1:5), ], rv_null(study$formula, people[-(1:5), ]), seed = 1)
  )
  expect_error(rv_test(study$g[-(1:5), ], null), "195 rows and the data have 200 rows")
  path <- write_vcf(study$g, local_path("g.vcf"), sites_for(study$g))
  expect_error(rv_test(path, null), "no sample IDs")
})

test_that("IDs that cannot be matched are shown from both sides", {
  withr::local_seed(3)
  study <- simulate_study()
  expect_error(rv_test(unname(study$g), study$null), "no row names")
  rownames(study$g) <- paste0("0_", rownames(study$g))
  expect_error(rv_test(study$g, study$null), "share no sample ID.*\"S0001\".*\"0_S0001\"")
})

test_that("one message reports the samples, unless a matrix matches fully", {
  withr::local_seed(4)
  study <- simulate_study()
  expect_silent(match_samples(study$null, rv_genotypes(study$g)))
  file <- rv_genotypes(write_vcf(study$g, local_path("g.vcf"), sites_for(study$g)))
  expect_message(match_samples(study$null, file), "200 in both \\(60 cases and 140 controls\\)")
  null <- rv_null(y ~ 1, study$people[1:150, ])
  said <- capture_messages(match_samples(null, rv_genotypes(study$g[21:200, ])))
  expect_length(said, 1)
  expect_match(said, sprintf(
    "150 with complete phenotypes, 180 with genotypes, 130 in both \\(%d cases",
    sum(study$people$y[21:150])
  ))
})

test_that("a matrix with the samples' IDs as its column names is said to be turned", {
  withr::local_seed(51)
  study <- simulate_study()
  turned <- t(study$g)
  for (names in list(NULL, paste0("marker", seq_len(nrow(turned))))) {
    rownames(turned) <- names
    expect_error(rv_test(turned, study$null), "variants in rows")
  }
})
