test_that("a design prints what it holds", {
  design <- rv_design(100, 200, variants = c(8, 32), frequency = 0.01, rho = 0.9, hidden = 3)
  expect_identical(printed(design), c(
    "<rv_design> 100 cases and 200 controls", "Variants: 8 + 32, ar1 with rho = 0.9", "Effects: 0",
    "Left out of the data: 3", "Baseline risk: 0.05"
  ))
  cohort <- rv_design(n = 50, trait = "quantitative", pool = diag(3), variants = function() 2)
  expect_match(printed(cohort)[1], "50 people with a quantitative trait")
  expect_match(printed(cohort)[2], "a varying number, from a pool of 3 haplotypes")
})

test_that("describing a design calls none of its functions", {
  never <- function(n) stop("called")
  design <- rv_design(10, variants = never, frequency = never, effects = never, covariates = never)
  expect_s3_class(design, "rv_design")
})
