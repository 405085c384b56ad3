test_that("files are joined by sample ID, and must agree and not overlap", {
  g <- mixed_genotypes(30, 8)
  sites <- sites_for(g, chrom = rep(1:2, each = 4), pos = rep(1:4, 2))
  rows <- c(8, 1, 5, 2)
  for (write in list(write_bed, write_vcf)) {
    first <- write(g[, 1:4], local_path("first"), sites[1:4, ])
    second <- write(g[30:1, 5:8], local_path("second"), sites[5:8, ])
    variants <- open_input(c(first, second), samples = 20:3, threads = 2)
    expect_identical(variants$read(rows), reference_read(g[, rows], 20:3))

    fewer <- write(g[-2, 5:8], local_path("fewer"), sites[5:8, ])
    expect_error(rv_genotypes(c(first, fewer)), "fewer.*lacks 1 sample \\(\"S2\"\\)")
    expect_error(rv_genotypes(c(first, first)), "given twice")
    overlap <- write(g[, 4:8], local_path("overlap"), sites[4:8, ])
    expect_error(open_input(c(first, overlap)), "1:4:A:G is in both")
  }
  expect_error(rv_genotypes(c(first, write_bed(g, local_path("g"), sites))), "mix VCF .* PLINK")
})

test_that("a file rewritten after it was opened is matched afresh", {
  g <- mixed_genotypes(30, 8)
  path <- write_vcf(g, local_path("g.vcf"), sites_for(g))
  genotypes <- rv_genotypes(path)
  write_vcf(g[30:1, ], path, sites_for(g))
  expect_identical(read_input(genotypes), reference_read(g))
})

test_that("what is not a genotype file is refused", {
  path <- local_path("g.vcf")
  expect_error(rv_genotypes(path), "does not exist")
  file.create(path)
  expect_error(rv_genotypes(path), "is empty", class = "rarescore_error")
  writeLines(c("IID\ty", "a\t1"), path)
  expect_error(rv_genotypes(path), "not a VCF, BCF, PLINK, BGEN or GDS file")
})

test_that("one study gives one table in every file format", {
  study <- study_in_formats()
  expect_identical(study$expected$status, rep("ok", 4))
  paths <- c(
    study$vcf, convert_vcf(study$vcf, "b"), write_bed(study$g, local_path("g"), study$sites),
    convert_with_plink(study$vcf, "bgen-1.2"), convert_with_plink(study$vcf, "bgen-1.3", 16),
    if (requireNamespace("pgenlibr", quietly = TRUE)) convert_with_plink(study$vcf, "pgen")
  )
  awkward <- local_path("a b 'é' $(ls) ; * ~ %s {x}")
  dir.create(awkward)
  file.copy(list.files(dirname(paths), full.names = TRUE), awkward)
  for (path in c(paths, file.path(awkward, basename(paths)))) {
    expect_identical(study$scan(path), study$expected)
  }
})
