test_that("a VCF object is read as its file is", {
  skip_if_not_installed("VariantAnnotation")
  study <- study_in_formats()
  object <- VariantAnnotation::readVcf(study$vcf)
  expect_identical(study$scan(object), study$expected)
  expect_identical(study$scan(VariantAnnotation::expand(object)), study$expected)

  calls <- c(
    "0/0:0,0", "1/2:0.9,1.1", "2|2:0,2", "./1:0.5,0", "1:0.75,0", "0:0,0", ".:.,.", "0/0:0,0"
  )
  calls <- matrix(calls, 8, 2, dimnames = list(letters[1:8], NULL))
  sites <- cbind(sites_for(calls, alt = "G,T"), filter = c("PASS", "q10"))
  sites$id[1] <- NA
  path <- write_vcf(calls, local_path("g.vcf"), sites, "GT:DS")
  object <- VariantAnnotation::readVcf(path)
  for (field in c("GT", "DS")) {
    ours <- rv_genotypes(object, field = field)
    file <- rv_genotypes(path, field = field)
    expect_identical(read_input(ours), read_input(file))
    expect_identical(open_input(ours)$sites[1:5], open_input(file)$sites)
  }
  expect_error(rv_genotypes(VariantAnnotation::expand(object), field = "GT"), "without expand")
})

test_that("a SummarizedExperiment gives the genotypes and the phenotypes", {
  skip_if_not_installed("SummarizedExperiment")
  study <- study_in_formats()
  make <- function(assay, ...) {
    SummarizedExperiment::SummarizedExperiment(list(depth = 9 + 0 * t(study$g), count = assay), ...)
  }
  ranges <- GenomicRanges::GRanges(paste0(study$sites$chrom, ":", study$sites$pos))
  people <- data.frame(study$people[c("y", "x1", "x2")], row.names = rownames(study$g))
  ranged <- make(t(study$g), rowRanges = ranges, colData = people)
  plain <- make(Matrix::Matrix(t(study$g), sparse = TRUE), rowData = study$sites)
  for (object in list(ranged, plain)) {
    expect_identical(study$scan(rv_genotypes(object, field = "count")), study$expected)
  }
  expect_error(rv_genotypes(ranged), "the value 9")
  expect_identical(
    residuals(rv_null(y ~ x1 + x2, ranged)), residuals(rv_null(y ~ x1 + x2, study$people))
  )
})

test_that("a SnpMatrix, alone or from read.plink(), gives the fileset's table", {
  skip_if_not_installed("snpStats")
  study <- study_in_formats()
  bed <- write_bed(study$g, local_path("g"), study$sites)
  read <- snpStats::read.plink(bed)
  expect_identical(study$scan(read), study$expected)
  expect_identical(study$scan(rv_genotypes(read$genotypes, variants = study$sites)), study$expected)
  coded <- reading_rule(allele = "coded")
  expect_identical(read_input(read, rule = coded), read_input(bed, rule = coded))
})
