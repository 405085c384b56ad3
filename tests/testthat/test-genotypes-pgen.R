skip_if_not_installed("pgenlibr")

test_that("a pgen file gives the VCF's variants, by allele, under any of its names", {
  g <- mixed_genotypes(1200)
  calls <- call_text(g)
  calls[1:3, 1] <- c("1/2", "2/2", "0/2")
  vcf <- write_vcf(calls, local_path("g.vcf"), sites_for(g, alt = rep(c("G,T", "G"), c(1, 39))))
  path <- convert_with_plink(vcf, "pgen")
  samples <- c(700:1, 900:1000)
  for (name in c(path, sub("[.]pgen$", "", path), sub("pgen$", "pvar", path))) {
    expect_identical(read_input(name, samples = samples), read_input(vcf, samples = samples))
  }
  expect_identical(open_input(path)$sites, open_input(vcf)$sites)

  packed <- local_path("packed")
  run_program("plink2", "--pfile", sub("[.]pgen$", "", path), "--make-pgen", "vzs", "--out", packed)
  expect_identical(read_input(packed), read_input(vcf))
  drop_last_bytes(paste0(packed, ".pvar.zst"), 5)
  expect_error(open_input(packed), "packed.pvar.zst\" is cut short", class = "rarescore_error")
})

test_that("dosages are read to the precision that pgen keeps", {
  dosages <- matrix(c(0.25, 1.5, numeric(298)), dimnames = list(1:300, NULL))
  written <- replace(dosages, TRUE, as.character(dosages))
  vcf <- write_vcf(written, local_path("g.vcf"), sites_for(dosages), "DS")
  expect_identical(
    read_input(convert_with_plink(vcf, "pgen", 0, "dosage=DS")), reference_read(dosages)
  )
})

test_that("a fileset with one file cut short is an error that names a file", {
  g <- mixed_genotypes(100, 8)
  vcf <- write_vcf(g, local_path("g.vcf"), sites_for(g))
  for (extension in c("pgen", "pvar", "psam")) {
    path <- convert_with_plink(vcf, "pgen")
    cut <- sub("pgen$", extension, path)
    drop_last_bytes(cut, if (extension == "pgen") 1 else nchar(utils::tail(readLines(cut), 1)) + 1)
    expect_error(open_input(path), "pgen\" is cut short", class = "rarescore_error")
  }
})
