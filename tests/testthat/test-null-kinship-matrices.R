related <- small_relationships()
ids <- rownames(related)
expected <- reference_kinship_part(related)
entries <- lower_entries(related)
entry_lines <- function(from, separator = "\t") {
  paste(entries$row - 1 + from, entries$column - 1 + from, entries$value, sep = separator)
}

gcta_file <- function(lines = entry_lines(0), id_lines = paste0("0\t", ids), ending = "") {
  stem <- local_path("study", parent.frame())
  write_text(id_lines, paste0(stem, ".grm.id", ending))
  write_text(lines, paste0(stem, ".grm.sp", ending))
}

market_file <- function(lines = entry_lines(1, " "), id_lines = ids, kind = "real symmetric",
                        sizes = paste(8, 8, length(lines)), ending = "") {
  stem <- local_path("study.mtx", parent.frame())
  write_text(id_lines, paste0(stem, ".sampleIDs.txt"))
  banner <- paste("%%MatrixMarket matrix coordinate", kind)
  write_text(c(banner, "% a remark", sizes, lines), paste0(stem, ending))
}

test_that("GCTA's file is read by its path or its prefix", {
  path <- gcta_file()
  expect_message(part <- kinship_pairs(path, ids), "5 related pairs, among 7 of 8 samples")
  expect_identical(part, expected)
  moved <- write_text(ids, local_path("people.txt"))
  forms <- list(
    sub(".grm.sp", "", path, fixed = TRUE), c(moved, path), gcta_file(ending = ".gz"),
    gcta_file(rev(entry_lines(0, " "))), gcta_file(id_lines = c("#FID\tIID", paste0("0\t", ids))),
    gcta_file(paste0(entry_lines(0), "\r"), paste0(c("\ufeff", character(7)), ids)),
    gcta_file(c("", paste0(entry_lines(0), "\t"), ""))
  )
  for (form in forms) expect_identical(quiet_kinship(form, ids), expected)
  expect_warning(quiet_kinship(path, c(ids, "new")), "lacks 1 sample: \"new\"")
})

test_that("a damaged GCTA file is refused by its fault", {
  refused <- function(path, text) {
    expect_error(quiet_kinship(path, ids), text, class = "rarescore_error")
  }
  lines <- entry_lines(0)
  refused(gcta_file(entry_lines(1)), "from 1, where GCTA counts from 0")
  refused(gcta_file(lines[1:9]), "has 5 samples, but .* has 8 IDs")
  refused(gcta_file(id_lines = ids[-8]), "has 8 samples, but .* has 7 IDs")
  refused(gcta_file(id_lines = c("x", ids)), "has 9 IDs")
  refused(gcta_file(id_lines = ids[c(1, 1:7)]), "occur twice")
  refused(gcta_file(c(lines, "7\t2")), "Line 14 has 2 cells")
  refused(gcta_file(c("7\t2", lines)), "same columns")
  refused(gcta_file(c(lines, "-1\t2\t0.5")), "\"-1\" where a sample's number")
  refused(gcta_file(c(lines, "1.5\t2\t0.5")), "\"1.5\" where a sample's number")
  refused(gcta_file(c(lines, "7\t2\tnan")), "missing or infinite")
  refused(gcta_file(c(lines, "0\t1\t0.25")), "two values")
  refused(gcta_file(lines[-3]), "diagonal for \"007\"")
  refused(gcta_file(""), "no rows")
  refused(drop_last_bytes(gcta_file(ending = ".gz"), 12), "cut short|truncated")
  refused(write_text(lines, local_path("alone.grm.sp")), "no file .*alone.grm.id")
  refused(sub("sp$", "id", gcta_file()), "only IDs")
  refused(c(gcta_file(), market_file()), "one matrix file")
  refused("study.grm.bin", "make-bK-sparse")
  refused(local_path("nothing"), "does not exist")
  expect_warning(quiet_kinship(drop_last_bytes(gcta_file(), 1), ids), "may be cut short")
})

test_that("SAIGE's file is read, in each form of MatrixMarket", {
  upper <- paste(entries$column, entries$row, entries$value)
  both <- union(entry_lines(1, " "), upper)
  forms <- list(
    market_file(), market_file(ending = ".gz"), market_file(upper),
    market_file(both, kind = "real general"), market_file(sub(" 0.", " .", upper, fixed = TRUE))
  )
  for (form in forms) expect_identical(quiet_kinship(form, ids), expected)
  pattern <- market_file(paste(entries$row, entries$column), kind = "pattern symmetric")
  expect_identical(quiet_kinship(pattern, ids), reference_kinship_part((related != 0) + 0))
  refused <- function(path, text) expect_error(quiet_kinship(path, ids), text)
  refused(market_file(entry_lines(0, " ")), "from 0 to 7")
  refused(market_file(entry_lines(2, " ")), "from 2 to 9")
  refused(market_file(sizes = "8 8 14"), "13 entries, where its header says 14")
  refused(market_file(id_lines = ids[-1]), "has 8 samples, but .* has 7 IDs")
  refused(market_file(kind = "real general"), "not symmetric")
  refused(market_file(kind = "real skew-symmetric"), "square, sparse")
  refused(market_file(sizes = "8 9 13"), "square, sparse")
})
