two_traits <- function(g) {
  withr::local_seed(2)
  people <- data.frame(IID = rownames(g), age = rnorm(301), y = rbinom(301, 1, 0.4), z = rnorm(301))
  list(
    g = g, sets = split(colnames(g), rep(c("A", "B", "C"), each = 8)),
    nulls = list(ill = rv_null(y ~ age, people[1:200, ]), size = rv_null(z ~ 1, people[120:301, ]))
  )
}

rows_of_trait <- function(result, trait) take_rows(result[-1], result$trait == trait)

test_that("each trait has the rows that it has alone", {
  study <- two_traits(mixed_genotypes(301, 24))
  withr::local_options(rarescore.chunk_variants = 10)
  for (x in each_format(study$g, sites_for(study$g))) {
    for (condition in list(NULL, "rs3")) {
      scan <- function(null) {
        quiet_scan(
          x, null, study$sets, c("burden", "aspu"),
          resamples = 99, max_maf = c(0.03, 0.5), seed = 1, condition = condition
        )
      }
      both <- scan(study$nulls)
      expect_identical(names(both)[1], "trait")
      for (trait in names(study$nulls)) {
        expect_identical(rows_of_trait(both, trait), scan(study$nulls[[trait]]))
      }
    }
  }
})

test_that("every model is checked before the genotypes are opened", {
  nulls <- two_traits(mixed_genotypes(301, 24))$nulls
  expect_error(rv_test("absent.vcf", nulls, "kbac"), "Trait \"size\": .*quantitative")
  expect_error(rv_test("absent.vcf", unname(nulls)), "a name of its own")
  expect_error(rv_test("absent.vcf", list(a = 1)), "Trait \"a\": `null` must be")
})

test_that("summaries, plots and corrections keep the traits apart", {
  study <- two_traits(mixed_genotypes(301, 24))
  both <- suppressMessages(rv_scan(study$g, study$nulls, study$sets, "burden", max_maf = 0.5))
  size <- both[both$trait == "size", ]
  expect_identical(rv_adjust(both, "fdr")$p_adjusted[4:6], rv_adjust(size, "fdr")$p_adjusted)
  expect_identical(take_rows(summary(both)$tests, 2), summary(size)$tests)
  expect_output(print(summary(both)), "ill, burden: 3 sets.*size, burden: 3 sets")
  expect_output(print(both, n = 2), "2 traits.*\nill .*\nsize ")
  expect_identical(levels(plot(both, "qq")$data$test), c("ill: burden", "size: burden"))
  expect_error(rv_adjust(both, "permutation", study$g, study$nulls, study$sets), "one trait")
})
