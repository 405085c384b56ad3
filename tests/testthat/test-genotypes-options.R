test_that("an option of another format is refused", {
  g <- mixed_genotypes(8, 2)
  bed <- write_bed(g, local_path("g"), sites_for(g))
  expect_error(rv_genotypes(bed, field = "DS"), "`field` does not apply")
  expect_error(rv_genotypes(g, ref_allele = "last"), "`ref_allele` does not apply")
  expect_error(rv_genotypes(rv_genotypes(g), field = "GT"), "with the files themselves")
  expect_error(
    rv_genotypes(write_vcf(g, local_path("g.vcf"), sites_for(g)), field = "GP"), "one of"
  )
  expect_error(rv_genotypes(bed, filter = TRUE), "character vector")
})
