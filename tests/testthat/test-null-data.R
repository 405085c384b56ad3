test_that("files are joined by ID, whatever their order", {
  traits <- table_file("FID IID y\n0 01 1.5\n0 1 2.5\n0 b 0.5\n0 c 4\n0 d 3\n")
  covariates <- table_file("IID,x\nc,7\nz,1\n1,3\n01,2\nb,9\n")
  expect_message(null <- rv_null(y ~ x, c(traits, covariates)), "2 samples of 6")
  both <- data.frame(IID = c("01", "1", "b", "c"), y = c(1.5, 2.5, 0.5, 4), x = c(2, 3, 9, 7))
  expect_identical(fitted(null), fitted(rv_null(y ~ x, both)))

  joined_to <- function(text) rv_null(y ~ x, c(traits, table_file(text)))
  expect_error(joined_to("id,x\nb,1\n"), "no column \"IID\"")
  expect_error(joined_to("IID,x\nb,1\nb,2\n"), "occur twice: \"b\"")
  expect_error(joined_to("IID,x,y\nb,1,9\n"), "differ in `y`, for \"b\"")
  expect_error(joined_to("IID,x\nB,1\n"), "share no sample ID.*letter case")
})

test_that("a column's name may differ in letter case", {
  path <- table_file("iid,Y\n01,1.5\n1,2\nb,4\n")
  expect_message(null <- rv_null(y ~ 1, path), "Took \"iid\", \"Y\"")
  expect_named(fitted(null), c("01", "1", "b"))
})

test_that("PLINK's sample files are phenotypes", {
  rows <- "0 01 0 0 1 1.5\n0 02 0 0 0 2\n0\t03 0 0 2 -9\n"
  expected <- data.frame(IID = c("01", "02", "03"), SEX = c(1L, NA, 2L), PHENO1 = c(1.5, 2, NA))
  psam <- table_file(paste0("#FID IID PAT MAT SEX PHENO1\n", rows), "a.psam")
  for (path in c(table_file(rows, "a.fam"), psam)) {
    expect_identical(null_data(path, NULL, NULL)[names(expected)], expected)
  }
  expect_error(rv_null(y ~ 1, table_file("a b\n", "a.fam")), "six columns")
})

test_that("the phenotype files of regenie and SAIGE are read as read.table() reads them", {
  folders <- shared_data("formats", c("regenie", "SAIGE"))
  paths <- list.files(folders, "pheno|covariates", full.names = TRUE)
  expect_length(paths, 9)
  for (path in paths) {
    expected <- utils::read.table(path, header = TRUE)
    ids <- names(expected) %in% c("FID", "IID")
    expected[ids] <- lapply(expected[ids], as.character)
    expect_equal(read_table_file(path), expected, tolerance = 1e-14)
  }
  files <- file.path(folders[1], c("phenotype.txt", "covariates.txt.gz", "example.fam"))
  expect_identical(nobs(rv_null(Y1 ~ V1 + V2 + PHENO1, files)), 500L)
})

test_that("a .sample file holds phenotypes, and doubtful codes are pointed out", {
  path <- table_file("ID_1 ID_2 y\n0 0 P\nF 01 0.5\nF 02 1.5\nF 03 4\n", "people.sample")
  expect_identical(names(fitted(rv_null(y ~ 1, path))), c("01", "02", "03"))
  people <- data.frame(y = c(0, 1, 9, 0, 1, 1), sex = c("M", "m", "F"), z = c(3, 1, 4, 1, 5, 9))
  expect_warning(rv_null(y ~ 1, people), "looks binary, but it also holds 9")
  expect_warning(rv_null(z ~ sex, people), "differ only in case")
  expect_warning(read_table_file(table_file("IID;x\na;500\nb;1.113\n")), "points in \"x\"")
})
