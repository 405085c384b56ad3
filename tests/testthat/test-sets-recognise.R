test_that("one data set gives the same table with its sets in each format", {
  withr::local_seed(1)
  study <- placed_study()
  tests <- c("burden", "aspu")
  expected <- scan_placed(study, list(A = paste0("rs", 1:3), B = paste0("rs", 5:8)), tests)
  formats <- sets_in_each_format()
  expect_setequal(names(formats), set_formats)
  inputs <- each_format(study$g, study$sites)
  for (format in names(formats)) {
    path <- lines_file(formats[[format]])
    expect_identical(recognise_sets(path), format)
    for (input in inputs) {
      result <- scan_placed(study, path, tests, genotypes = input)
      expect_identical(result$set, expected$set)
      expect_identical(tested_part(result), tested_part(expected), label = format)
    }
    windows <- lines_file(paste0(formats[[format]], "\r"), "sets.gz")
    expect_identical(quiet_sets(windows), quiet_sets(path, format = format))
  }
})

test_that("a header is never taken for an entry, nor an entry for a header", {
  for (header in c("set variant", "GENE\tSNP", "#gene rsid", "\"gene\" \"snp\"", "gene,snp")) {
    expect_identical(recognise_sets(lines_file(c(header, "A rs1"))), "table")
  }
  expect_identical(recognise_sets(lines_file(c("Study 2", "gene\tsnp", "A\trs1"))), "table")
  for (header in c("Locus Polymorphism", "locus2 rsid", "gene who")) {
    expect_error(rv_sets(lines_file(c(header, "A rs1"))), "columns .* not recognised")
  }
  expect_identical(recognise_sets(lines_file(c("# gene and variant", "A rs1"))), "setid")
  prose <- "gene_id \"A\"; gene \"A\"; product \"transcript variant 2\";"
  ncbi <- sub("test", "Curated Genomic", gtf_line("exon", 1, 9, prose))
  expect_identical(rv_sets(lines_file(ncbi))$names, "A")
  expect_identical(rv_sets(lines_file(c("SET rs1", "SET rs2")))$table$variant, c("rs1", "rs2"))
  expect_identical(rv_sets(lines_file(c("SET var rs1", "SET anno lof")))$table$variant, "rs1")
  expect_identical(rv_sets(lines_file("\"007\" \"0012\""))$table$variant, "0012")
})

test_that("a BED file is told from PLINK's, from a table and from a set list", {
  study <- placed_study()
  plink <- write_bed(study$g, local_path("g"), study$sites)
  expect_error(rv_sets(plink), "PLINK genotypes")
  expect_error(rv_sets(plink, format = "bed"), "PLINK genotypes")

  headed <- lines_file(c("chrom\tstart\tend\tname", "1\t9\t20\tA"), "genes.bed")
  expect_error(rv_sets(headed), "count from 0.*header of a table")
  expect_identical(rv_sets(headed, format = "bed")$table$start, 10L)
  expect_identical(rv_sets(headed, format = "table")$table$start, 9L)
  remarked <- lines_file(c("#chrom\tstart\tend\tname", "1\t9\t20\tA"), "genes.bed")
  expect_identical(expect_silent(rv_sets(remarked))$table$start, 10L)
  expect_message(rv_sets(lines_file("1 9 20 A")), "as a BED file")
  expect_identical(recognise_sets(lines_file("A 9 20 rs1")), "regenie")
})

test_that("what could be two formats is refused until it is named", {
  expect_error(rv_sets(lines_file("1 9 20 rs1,rs2")), "BED file or regenie")
  expect_error(rv_sets(lines_file("A chr1 100 200")), "regions or regenie")
  expect_error(rv_sets(lines_file(c("A rs1 0.5", "A rs2 2"))), "no format.*`format`")
  expect_identical(rv_sets(lines_file("1 9 20 rs1,rs2"), format = "regenie")$names, "1")
  expect_error(rv_sets(lines_file("A rs1"), format = "skat"), "`format` must be one of")
  expect_error(rv_sets(list(A = "rs1"), format = "bed"), "describe a file")
})

test_that("only the first lines are looked at, however long and in whatever encoding", {
  long <- paste(c("A", paste0("1:", 1:20000, "_A/G")), collapse = "\t")
  expect_identical(recognise_sets(lines_file(long)), "epacts")
  late <- lines_file(c(paste0("A rs", 1:20000), "B var rs1"))
  expect_identical(recognise_sets(late), "setid")
  expect_error(rv_sets(late), "wrong number of fields in line 20001")
  wide <- local_path("wide.txt")
  writeBin(c(as.raw(c(0xff, 0xfe)), rbind(charToRaw("A var rs1\r\n"), as.raw(0))), wide)
  expect_identical(recognise_sets(wide), "saige")
})
