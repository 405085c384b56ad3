test_that("every kind of matrix reads alike", {
  g <- mixed_genotypes(50, 12)
  sparse <- Matrix::Matrix(g, sparse = TRUE)
  kinds <- list(
    g, g + 0, as.data.frame(g), sparse, methods::as(sparse, "TsparseMatrix"),
    methods::as(sparse, "RsparseMatrix"), Matrix::Matrix(g, sparse = FALSE)
  )
  for (kind in kinds) {
    expect_identical(rv_genotypes(kind)$samples, rownames(g))
    expect_identical(read_input(kind), reference_read(g))
  }
  expect_identical(read_input(g > 0), reference_read((g > 0) + 0))
  expect_identical(read_input(g[, 2]), reference_read(g[, 2, drop = FALSE]))
  expect_identical(read_input(Matrix::Diagonal(3)), reference_read(diag(3)))
  expect_identical(read_input(g[, 0])$start, 0L)
  expect_null(rv_genotypes(data.frame(a = 0:2))$samples)
})

test_that("dosages are oriented, then zeroed, then summed in the analysis's order", {
  withr::local_seed(3)
  g <- mixed_genotypes(60, 16)
  g <- abs(g - stats::runif(length(g), 0, 0.3))
  samples <- sample(60, 45)
  rule <- reading_rule(min_dosage = 0.2, impute = "mean")
  expected <- reference_read(g, samples, rule)
  expect_gt(sum(expected$zeroed), 0)
  expect_identical(read_input(g, NULL, samples, rule), expected)
  expect_identical(read_input(Matrix::Matrix(g, sparse = TRUE), NULL, samples, rule), expected)
})

test_that("a value outside 0 to 2 is refused with its place", {
  g <- matrix(0, 3, 4, dimnames = list(NULL, letters[1:4]))
  g[2, 3] <- 9
  place <- "value 9 in row 2, column 3 \\(\"c\"\\).*NA"
  expect_error(rv_genotypes(g), place)
  expect_error(rv_genotypes(Matrix::Matrix(g, sparse = TRUE)), place)
  expect_error(rv_genotypes(c(0L, -1L)), "value -1")
  expect_error(rv_genotypes(c(0, Inf)), "value Inf")
  expect_error(rv_genotypes(data.frame(IID = "a", rs1 = 0)), "not numbers: \"IID\"")

  broken <- Matrix::Matrix(g / 9, sparse = TRUE)
  broken@i <- 7L
  expect_error(rv_genotypes(broken), "not valid")
})

test_that("positions come from column names or from `variants`", {
  g <- mixed_genotypes(5, 3)
  sites <- sites_for(g)
  expect_identical(open_input(rv_genotypes(g, variants = sites[3:1, ]))$sites$pos, sites$pos)
  expect_error(rv_genotypes(g, variants = sites[1:2, ]), "each of the 3 variants")

  colnames(g) <- c("chr2:7:A:G", "2:30:C:T", "2:11:C:T")
  expect_identical(open_input(g)$sets, data.frame(set = "all", chrom = "2", start = 7L, end = 30L))
})

test_that("a matrix with variants in rows is turned if its names show it", {
  g <- mixed_genotypes(20, 8)
  for (names in list(colnames(g), sprintf("1:%d:A:G", 1:8), sprintf("chr1:%d", 1:8))) {
    colnames(g) <- names
    expect_message(expect_identical(rv_genotypes(t(g)), rv_genotypes(g)), "for variants")
  }
  expect_message(turned <- rv_genotypes(Matrix::Matrix(t(g), sparse = TRUE)), "for variants")
  expect_identical(read_input(turned), reference_read(g))
})
