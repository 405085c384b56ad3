test_that("VEP's annotations go to their own alleles, in a VCF and a BCF", {
  path <- info_vcf(vep_declaration(), c(
    "1 100 A G,T CSQ=T|stop_gained|HIGH|A|E1,G|missense&splice|LOW|A|E1,T|stop_gained|HIGH|A|E1",
    "1 200 CA C,CAA,CAAA CSQ=AA|one|||E2,-|lost|||E2,AAA|two|||E2",
    "1 300 A AA,AAA CSQ=AA|longer||B|", "1 400 A <DEL> CSQ=deletion|gone||B|",
    "1 500 A G CSQ=G|intergenic_variant|||,T|stray||B|", "1 600 A G ."
  ))
  expect_message(sets <- rv_sets(path), "Left out 1 annotation.*1:500:A:G")
  expect_identical(sets$table, data.frame(
    set = rep(c("A", "E2", "B"), c(2, 3, 2)),
    variant = paste0("1:", c(
      "100:A:T", "100:A:G", "200:CA:CAA", "200:CA:C", "200:CA:CAAA", "300:A:AAA", "400:A:<DEL>"
    )),
    annotation = c(
      "stop_gained&HIGH", "missense&splice&LOW", "one", "lost", "two", "longer", "gone"
    )
  ))
  expect_identical(quiet_sets(convert_vcf(path, "b")), sets)
})

test_that("SnpEff's alleles are as in ALT, and VEP's numbers settle which is meant", {
  declared <- paste0(
    "ANN,Number=.,Type=String,Description=\"Functional annotations: ",
    "'Allele | Annotation | Annotation_Impact | Gene_Name | Gene_ID' \""
  )
  path <- info_vcf(declared, "1 300 A AA,AAA ANN=AA|x|HIGH|B|E,AAA|intergenic_region||B-C|E")
  expect_identical(rv_sets(path)$table$variant, "1:300:A:AA")
  path <- info_vcf(vep_declaration("Allele|SYMBOL|ALLELE_NUM|LoF"), "1 9 AT A,T CSQ=-|B|2|HC")
  expect_identical(unlist(rv_sets(path)$table[-1]), c(variant = "1:9:AT:T", annotation = "&LoF_HC"))
})

test_that("a VCF without annotations, or cut short, is refused", {
  expect_error(rv_sets(info_vcf("DP,Number=1", "1 1 A G DP=1")), "declares no annotation")
  path <- info_vcf(vep_declaration(), "1 1 A G CSQ=G|x||GENE|")
  expect_error(rv_sets(drop_last_bytes(path, 3)), "cut short")
  expect_error(rv_sets(info_vcf(vep_declaration(), "1 x A G .")), "not a whole record")
  expect_error(rv_sets(info_vcf(vep_declaration("Gene|x"), "1 1 A G .")), "which allele")
})
