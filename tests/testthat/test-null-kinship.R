related <- small_relationships()
ids <- rownames(related)
expected <- reference_kinship_part(related)

test_that("the argument has a stated type, and needs IDs", {
  for (good in list(NULL, related, Matrix::Matrix(related), pair_table(related), c("a", "b"))) {
    expect_identical(check_kinship_argument(good), good)
  }
  for (bad in list(1, list(), NA_character_, "", character(), related > 0, matrix("a"))) {
    expect_error(check_kinship_argument(bad), "`kinship` must be", class = "rarescore_error")
  }
  expect_error(kinship_part(related, NULL, NULL), "matched by ID")
})

test_that("every kind of matrix gives the same pairs, in silence", {
  sparse <- Matrix::Matrix(related, sparse = TRUE)
  general <- methods::as(sparse, "generalMatrix")
  kinds <- list(
    related, as.data.frame(related), sparse, Matrix::t(sparse), general, related[8:1, 8:1],
    Matrix::Matrix(related, sparse = FALSE), methods::as(sparse, "TsparseMatrix"),
    methods::as(general, "RsparseMatrix")
  )
  for (kind in kinds) expect_identical(expect_silent(kinship_pairs(kind, ids)), expected)
  pattern <- methods::as(sparse, "nMatrix")
  expect_identical(quiet_kinship(pattern, ids), reference_kinship_part((related != 0) + 0))
  alone <- Matrix::Diagonal(8)
  dimnames(alone) <- list(ids, ids)
  expect_identical(kinship_pairs(alone, ids), reference_kinship_part(as.matrix(alone)))
})

test_that("scale, repeated rows and unanalysed people do not matter", {
  rows <- ids[c(3, 1, 3, 6, 2, 1)]
  faulty <- related
  faulty[4, 5] <- faulty[8, 8] <- NA
  for (as_kind in list(identity, function(x) Matrix::Matrix(x, sparse = TRUE))) {
    for (scale in c(0.5, 1e-3, 40)) {
      expect_equal(quiet_kinship(as_kind(related * scale), ids), expected)
    }
    expect_equal(quiet_kinship(as_kind(related * 1.08), ids)$value, expected$value * 1.08)
    expect_identical(quiet_kinship(as_kind(faulty), rows), reference_kinship_part(related, rows))
  }
})

test_that("a matrix keeps its small and negative values, and may be indefinite", {
  withr::local_seed(1)
  noise <- matrix(stats::rnorm(64, sd = 0.005), 8)
  noisy <- related + noise + t(noise)
  noisy[1, 8] <- noisy[8, 1] <- -3
  for (kind in list(noisy, Matrix::Matrix(noisy, sparse = TRUE))) {
    expect_equal(expect_silent(kinship_pairs(kind, ids)), reference_kinship_part(noisy))
  }
})

test_that("bad matrices are refused by name", {
  for (as_kind in list(identity, function(x) Matrix::Matrix(x, sparse = TRUE))) {
    refused <- function(x, text) expect_error(kinship_part(as_kind(x), ids, NULL), text)
    refused(replace(related, 2, 0.4), "not symmetric for \"007\", \"10\"")
    refused(related * lower.tri(related, TRUE), "not symmetric")
    refused(replace(related, 2, NA), "missing or infinite")
    refused(replace(related, 1, Inf), "missing or infinite")
    refused(replace(related, 1, 0), "diagonal for \"10\"")
    refused(related * 0, "diagonal")
    refused(unname(related), "row and its column names")
    refused(related[, 8:1], "row and its column names")
    refused(related[c(1, 1:8), c(1, 1:8)], "FID_IID")
  }
})

test_that("absent people are unrelated, and twins are reported", {
  expect_warning(part <- kinship_pairs(related[-1, -1] / 2, ids), "lacks 1 sample: \"10\"")
  cut <- related
  cut[1, -1] <- cut[-1, 1] <- 0
  expect_equal(part, reference_kinship_part(cut))
  twins <- related
  twins[4, 5] <- twins[5, 4] <- 0.99
  expect_message(kinship_pairs(twins, ids), "1 pair of duplicates.*\"1e5\" and \"2\"")
  twins[4, 4] <- twins[5, 5] <- 2
  expect_silent(kinship_pairs(twins, ids))
})

test_that("IDs that are spelt differently are named as the cause", {
  named <- function(ids) `dimnames<-`(related, list(ids, ids))
  words <- paste0("s", 1:8)
  expect_error(quiet_kinship(related, words), "share no sample ID")
  expect_error(quiet_kinship(named(toupper(words)), words), "letter case")
  expect_error(quiet_kinship(named(paste0("0_", words)), words), "joins the family ID")
  expect_error(quiet_kinship(pair_table(named(1:8)), sprintf("%03d", 1:8)), "leading zeros")
  expect_warning(quiet_kinship(pair_table(named(replace(words, 1, "S1"))), words), "letter case")
  expect_error(quiet_kinship(pair_table(related), words), "if no sample has a relative")
})

test_that("FID_IID may be on either side", {
  families <- rep(c("A", "B"), each = 4)
  for (individuals in list(paste0("s", 1:8), paste0("s", c(1:4, 1:4)))) {
    full <- paste(families, individuals, sep = "_")
    by_full <- `dimnames<-`(without_inbreeding(related), list(full, full))
    wanted <- reference_kinship_part(by_full)
    roster <- stored_roster(table_roster(data.frame(FID = families, IID = individuals), "IID"))
    entries <- lower_entries(related, FALSE)
    pairs <- data.frame(
      FID1 = families[entries$row], IID1 = individuals[entries$row],
      FID2 = families[entries$column], IID2 = individuals[entries$column], PI_HAT = entries$value
    )
    expect_identical(quiet_kinship(by_full, roster$ids, roster), wanted)
    expect_identical(quiet_kinship(pair_table(by_full), roster$ids, roster), wanted)
    expect_identical(quiet_kinship(pairs, roster$ids, roster), wanted)
    expect_identical(quiet_kinship(pairs, full), wanted)
  }
  # These pairs are all of one family, whose IIDs the other family uses too.
  expect_identical(quiet_kinship(pairs[1:3, ], roster$ids, roster)$second, c(2L, 3L, 3L))
  expect_error(quiet_kinship(pairs[1:3, c(2, 4, 5)], roster$ids, roster), "no family IDs")
  expect_error(quiet_kinship(pairs, individuals[1:4]), "no family IDs")
  others <- list(ids = individuals[1:3], families = rep("C", 3), individuals = individuals[1:3])
  expect_warning(quiet_kinship(pairs[1:3, ], others$ids, others), "different family IDs")
})
