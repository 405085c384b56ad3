test_that("an annotation holds only within the set that it names", {
  study <- placed_study()
  annotations <- lines_file(c("rs1 A lof", "rs1 B syn", "rs2 B lof"))
  sets <- rv_sets(list(A = c("rs1", "rs2"), B = "rs1"), annotations = annotations)
  expect_identical(scan_placed(study, sets, "burden", masks = list(m = "lof"))$n_variants, 1:0)
  windows <- rv_sets(rv_windows(1000, 1000), annotations = annotations)
  expect_identical(scan_placed(study, windows, "burden", masks = list(m = "lof"))$n_variants, 2L)
  expect_error(rv_sets(list(C = "rs1"), annotations = annotations), "for other sets")
})

test_that("domains follow their set", {
  path <- lines_file(c("rs1 A head lof", "rs2 B head lof", "rs3 A tail lof"))
  sets <- rv_sets(path, by_domain = TRUE)
  expect_identical(sets$names, c("A", "A.head", "A.tail", "B", "B.head"))
  expect_identical(sets$table$variant[sets$table$set == "A.tail"], "rs3")
  expect_error(rv_sets(list(A = "rs1"), by_domain = TRUE), "with domains")
})
