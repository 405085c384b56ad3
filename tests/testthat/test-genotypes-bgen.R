test_that("plink2's BGEN files give the VCF's variants, whatever their bits, codec and phase", {
  g <- mixed_genotypes()
  vcf <- write_vcf(g, local_path("g.vcf"), sites_for(g))
  phased <- local_path("phased.vcf")
  writeLines(gsub("([01])/([01])", "\\1|\\2", readLines(vcf)), phased)
  for (source in c(vcf, phased)) {
    for (kind in list(c("bgen-1.2", 8), c("bgen-1.2", 16), c("bgen-1.3", 8), c("bgen-1.3", 5))) {
      path <- convert_with_plink(source, kind[1], kind[2])
      expect_identical(read_input(path), reference_read(g))
    }
  }
  expect_identical(open_input(path)$sites, open_input(vcf)$sites)
  coded <- reading_rule(allele = "coded")
  expect_identical(read_input(path, rule = coded), reference_read(g, rule = coded))
  expect_identical(
    read_input(rv_genotypes(path, ref_allele = "last"), rule = coded),
    reference_read(2 - g, rule = coded)
  )
})

test_that("probabilities of any ploidy and any number of alleles become dosages", {
  path <- write_bgen(local_path("g.bgen"), c("a", "b", "c", "d"), list(
    # Haploid, diploid, missing and triploid.
    list(
      alleles = c("A", "G"), ploidy = c(1, 2, 130, 3), phased = 0, bits = 4,
      values = c(12, 9, 3, 0, 0, 0, 15, 0)
    ),
    # AA, AG, GG, AT, GT, and TT last.
    list(
      alleles = c("A", "G", "T"), ploidy = c(2, 2, 2, 1), phased = 0, bits = 2,
      values = c(3, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 3)
    ),
    list(
      alleles = c("A", "G", "T"), ploidy = c(2, 2, 1, 2), phased = 1, bits = 32,
      values = (2^32 - 1) * c(1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0)
    )
  ))
  expected <- cbind(
    c(0.4, 0.6, NA, 2 / 3), c(0, 1, 0, 2), c(0, 1, 2, 0), c(1, 0, 0, 0), c(0, 2, 0, 0)
  )
  coded <- reading_rule(allele = "coded")
  expect_identical(read_input(path, rule = coded), reference_read(expected, rule = coded))
  expect_identical(open_input(path)$sites$alt, c("G", "G", "T", "G", "T"))
})

test_that("IDs come from a .sample file, the argument or the file, and a wrong list is refused", {
  variant <- list(alleles = c("A", "G"), ploidy = c(1, 1), phased = 0, bits = 8, values = c(0, 255))
  path <- write_bgen(local_path("g.bgen"), c("F_a", "F_b"), list(variant))
  expect_identical(rv_genotypes(path)$samples, c("F_a", "F_b"))
  expect_identical(rv_genotypes(path, samples = c("x", "y"))$samples, c("x", "y"))
  expect_identical(rv_genotypes(path, samples = table_file("x\r\ny\r\n"))$samples, c("x", "y"))
  expect_error(rv_genotypes(path, samples = c("x", "y", "z")), "3 IDs")
  beside <- function(...) {
    writeLines(c("ID_1 ID_2 missing sex", "0 0 0 D", ...), sub("bgen$", "sample", path))
    rv_genotypes(path)
  }
  expect_identical(
    beside("F a 0 1", "F b 0 2")[c("samples", "male")],
    list(samples = c("a", "b"), male = c(TRUE, FALSE))
  )
  expect_error(beside("F b 0 1", "F a 0 2"), "in another order")
  expect_error(beside("F a 0 1"), "lists 1 sample")
  expect_error(beside("F a 0 1", "F b"), "neither a whole")
})

test_that("a file that is cut short anywhere, or claims too much, is an error that names it", {
  variant <- list(alleles = c("A", "G"), ploidy = c(2, 2), phased = 0, bits = 8, values = 1:4)
  whole <- function(...) {
    write_bgen(file.path(folder, "g.bgen"), c("a", "b"), list(variant, variant), ...)
  }
  folder <- withr::local_tempdir()
  for (count in seq(1, file.size(whole()), 3)) {
    expect_error(
      open_input(drop_last_bytes(whole(), count)), "g.bgen\" is cut short",
      class = "rarescore_error"
    )
  }
  expect_error(rv_genotypes(whole(claimed = 4e9)), "claims 4000000000 samples")
  variant$values <- 1:5
  expect_error(read_input(whole()), "damaged")
})
