test_that("rv_example() takes only the study's files, and names them", {
  expect_true(file.exists(rv_example("genes.tsv")))
  expect_error(rv_example("exome.bed"), "exome.vcf.gz", class = "rarescore_error")
  expect_error(rv_example(), "phenotypes.tsv", class = "rarescore_error")
})

test_that("the example study is as its help page says", {
  phenotypes <- utils::read.delim(rv_example("phenotypes.tsv"))
  genes <- utils::read.delim(rv_example("genes.tsv"))
  expect_named(phenotypes, c("IID", "sex", "age", "PC1", "PC2", "case", "quant"))
  expect_equal(nrow(phenotypes), 2000)
  expect_lt(abs(mean(phenotypes$case) - 0.2), 0.02)
  expect_named(genes, c("gene", "chrom", "start", "end"))
  expect_equal(nrow(genes), 200)
  expect_setequal(genes$chrom, 1:22)

  header <- grep("^#CHROM", readLines(rv_example("exome.vcf.gz"), n = 50), value = TRUE)
  expect_equal(strsplit(header, "\t")[[1]][-(1:9)], phenotypes$IID)
})

test_that("the example study stays under 1 MB", {
  files <- list.files(dirname(rv_example("genes.tsv")), full.names = TRUE)
  expect_lt(sum(file.size(files)), 1e6)
})
