related <- without_inbreeding(small_relationships())
ids <- rownames(related)
expected <- reference_kinship_part(related)
pairs <- pair_table(related)
halved <- function(...) data.frame(pairs[1:2], lapply(list(...), `*`, pairs$relationship / 2))

test_that("a column's name gives its scale", {
  tables <- list(
    pairs, halved(kin = 1, k0 = 0), halved(HetHet = 0, IBS0 = 0, Kinship = 1), halved(PI_HAT = 2),
    halved(Phi = 0, Kinship = 1), halved(PropIBD = 2), data.table::as.data.table(pairs),
    cbind(halved(kinship = 1), relationship = "sibling"), data.frame(lapply(pairs, factor))
  )
  for (table in tables) expect_identical(quiet_kinship(table, ids), expected)
  expect_message(
    kinship_part(halved(kin = 1), ids, NULL),
    "5 related pairs, among 7 of 8 samples.\nRead `kin` as kinship coef.*Took 1 sample in no listed"
  )
  expect_error(quiet_kinship(halved(kinship = 4), ids), "too high for a kinship coefficient")
  expect_error(quiet_kinship(halved(percent = 200), ids), "too high for a relationship")
})

test_that("where no name gives the scale, the diagonal or the sizes do", {
  for (scale in 1:2) {
    table <- stats::setNames(halved(x = scale), c("a", "b", "c"))
    unit <- c("kinship coefficients", "relationships")[scale]
    expect_message(part <- kinship_pairs(table, ids), paste("Took the values for", unit))
    expect_identical(part, expected)
  }
  whole <- pair_table(small_relationships() * 3, diagonal = TRUE)
  expect_message(part <- kinship_pairs(whole, ids), "median of the diagonal, 3")
  expect_equal(part, reference_kinship_part(small_relationships()))
  expect_warning(quiet_kinship(whole, c(ids, "new")), "table lacks 1 sample")
})

test_that("distant, missing, repeated and own pairs are left out and counted", {
  extra <- data.frame(
    ID1 = c("9", "9", "9", "9", "10", "7"), ID2 = c("2", "7", "10", "30", "007", "7"),
    Kinship = c(0.044, -0.2, -Inf, NA, 0.25, 0.5)
  )
  table <- cbind(rbind(halved(Kinship = 1), extra), IBS0 = 0)
  expect_message(
    part <- kinship_pairs(table, ids),
    "Left out 3 pairs below the third.*; 1 pair with no value; 1 pair listed before; 1 pair of a"
  )
  expect_identical(part, expected)
  expect_identical(quiet_kinship(table[11:1, ], ids), expected)
  table$Kinship[6] <- 0.0442
  expect_length(quiet_kinship(table, ids)$value, 6)
  table$Kinship[10] <- 0.2
  expect_error(quiet_kinship(table, ids), "\"007\", \"10\" has two values.*0.2 and 0.25")
})

test_that("a table with a diagonal keeps small values, unless they are KING's estimates", {
  related[8, 1] <- related[1, 8] <- -0.01
  whole <- pair_table(related, diagonal = TRUE)
  expect_identical(quiet_kinship(whole, ids), reference_kinship_part(related))
  expect_identical(quiet_kinship(cbind(whole, IBS0 = 0), ids), expected)
})

test_that("what is no table of pairs is refused", {
  refused <- function(table, text) expect_error(quiet_kinship(table, ids), text)
  no_pairs <- list(
    pairs[1:2], halved(IBS0 = 1), halved(a = 1, b = 1), data.frame(FID = ids, IID = ids, y = 0.5),
    data.frame(i = 1, j = 2, x = 0.5), data.frame(id = ids, related), data.frame()
  )
  for (table in no_pairs) refused(table, "columns of a table of pairs")
  refused(transform(pairs, ID2 = replace(ID2, 2, NA)), "empty ID in rows \"2\"")
  refused(transform(pairs, relationship = "sibling"), "\"sibling\" where a number")
  refused(transform(pairs, relationship = TRUE), "where a number")
  refused(transform(pairs, relationship = NA), "only missing")
  refused(transform(pairs, relationship = Inf), "infinite")
  refused(transform(pairs, ID1 = 2^60), "too long")
  expect_length(quiet_kinship(pairs[0, ], ids)$value, 0)
})

test_that("a text table keeps its IDs as written, with any header or none", {
  rows <- function(separator) do.call(paste, c(pairs, sep = separator))
  files <- list(
    c("ID1\tID2\trelationship", rows("\t")), c("one person,another,r", rows(",")), rows(" "),
    c("# pairs", rows("\t")), c("#IID1 IID2 PI_HAT", rows("  ")),
    paste("F", pairs$ID1, "F", pairs$ID2, pairs$relationship)
  )
  for (lines in files) {
    for (name in c("pairs.txt", "pairs.txt.gz")) {
      expect_identical(quiet_kinship(write_text(lines, local_path(name)), ids), expected)
    }
  }
  refused <- function(lines, text) {
    expect_error(quiet_kinship(write_text(lines, local_path("pairs.txt")), ids), text)
  }
  refused(c(files[[1]], "9\t2"), "Line 7 has 2 cells")
  refused(c(rows(" "), "9 2"), "Line 6 has 2 cells")
  refused(c("9 2 Inf", rows(" ")), "infinite")
  refused(c("0 0 1", "1 1 1"), "row numbers")
  refused(c("1 1 500 1", "2 1 500 0.1"), "dense GRM")
})

test_that("KING's two files go together", {
  stem <- local_path("king")
  paths <- paste0(stem, c(".kin", ".kin0"))
  half <- pairs$relationship / 2
  within <- paste("A", pairs$ID1, pairs$ID2, 900, 0.25, 0.125, half, 0, sep = "\t")[1:3]
  between <- paste("B", pairs$ID1, "C", pairs$ID2, 900, half, sep = "\t")[4:5]
  write_text(c("FID\tID1\tID2\tN_SNP\tZ0\tPhi\tKinship\tError", within), paths[1])
  header <- "FID1\tID1\tFID2\tID2\tN_SNP\tKinship"
  write_text(c(header, between), paths[2])
  expect_identical(expect_no_warning(quiet_kinship(paths, ids)), expected)
  expect_identical(quiet_kinship(stem, ids), expected)
  expect_warning(quiet_kinship(paths[2], ids), "king.kin\" is not in `kinship`")
  other <- write_text(c("ID1 ID2 PropIBD", "9 2 0.5"), local_path("king.seg"))
  expect_length(quiet_kinship(other, ids)$value, 1)
  expect_error(quiet_kinship(c(paths, other), ids), "differ in their kind of value")
  write_text(header, paths[2])
  expect_length(quiet_kinship(paths, ids)$value, 3)
  file.create(paths[1])
  expect_length(quiet_kinship(paths, ids)$value, 0)
  expect_error(suppressWarnings(quiet_kinship(paths[1], ids)), "is empty")
})

test_that("plink2's tables are read, with and without FIDs", {
  stem <- local_path("dummy")
  for (columns in c("cols=-maybefid", "cols=+fid,+sid")) {
    run_program(
      "plink2", "--dummy", 20, 300, "--seed", 1, "--make-king-table", columns, "--out", stem
    )
    table <- utils::read.delim(paste0(stem, ".kin0"))
    part <- quiet_kinship(paste0(stem, ".kin0"), paste0("per", 0:19))
    expect_gt(length(part$value), 0)
    expect_equal(sort(part$value), sort(2 * table$KINSHIP[table$KINSHIP > 2^-4.5]))
  }
})
