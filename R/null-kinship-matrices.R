# The sparse matrix files of GCTA and SAIGE, which number their samples and list the IDs apart.

# Row, column and value, counted from 0, for one triangle and the diagonal.
read_gcta_file <- function(path, id_path) {
  id_path <- id_path %||% id_file_beside(path, sub("sp([.]b?gz)?$", "id", path, ignore.case = TRUE))
  roster <- read_kinship_ids(id_path)
  entries <- matrix_entries(read_unheaded(path), path)
  places <- c(min(entries$first, entries$second), max(entries$first, entries$second))
  n <- length(roster$ids)
  if (places[1] > 0) {
    refuse_file(
      path, sprintf("counts its samples from %.0f, where GCTA counts from 0", places[1]),
      "Check that it has its first lines. If it counts from 1, subtract 1 from both columns."
    )
  }
  if (places[2] != n - 1) {
    refuse_id_count(path, places[2] + 1, id_path, n, places[2] < n - 1)
  }
  indexed_listing(entries, 1L, roster, path)
}

is_market_banner <- function(line) grepl("^\"?%+ *MatrixMarket", line, ignore.case = TRUE)

# MatrixMarket: a banner, remarks, a line of sizes, and then row, column and value, counted from 1.
read_market_file <- function(path, id_path) {
  header <- market_header(path)
  stem <- sub("[.]b?gz$", "", path)
  id_path <- id_path %||% id_file_beside(path, paste0(stem, c(".sampleIDs.txt", ".sample")))
  roster <- read_kinship_ids(id_path)
  if (header$n != length(roster$ids)) {
    refuse_id_count(path, header$n, id_path, length(roster$ids), FALSE)
  }
  table <- read_unheaded(path, passed = 1)
  if (header$is_pattern && length(table) == 2) table$V3 <- 1
  entries <- matrix_entries(table, path)
  if (nrow(table) != header$entries) {
    refuse_file(
      path, sprintf(
        "has %s, where its header says %s", count_of(nrow(table), "entry", "entries"),
        with_commas(header$entries)
      ),
      "It is cut short or has been edited. Copy or write it again."
    )
  }
  places <- c(min(entries$first, entries$second), max(entries$first, entries$second))
  if (places[1] < 1 || places[2] > header$n) {
    refuse_file(
      path, sprintf("numbers its %.0f samples from %.0f to %.0f", header$n, places[1], places[2]),
      "MatrixMarket counts from 1. If this file counts from 0, add 1 to both columns."
    )
  }
  c(indexed_listing(entries, 0L, roster, path), list(has_both_orders = header$is_general))
}

market_header <- function(path) {
  check_is_text(local_file(path), path)
  lines <- opening_lines(path)
  lines <- lines[!is_filler(lines)]
  cells <- function(line) regmatches(line, gregexpr("[^\t ,;\"]+", line))[[1]]
  banner <- if (is_market_banner(lines[1])) tolower(cells(lines[1]))
  sizes <- as_number(cells(lines[!is_opening_remark(lines)][1]))
  is_sparse <- "coordinate" %in% banner && any(c("real", "integer", "pattern") %in% banner) &&
    any(c("symmetric", "general") %in% banner)
  if (!is_sparse || length(sizes) != 3 || anyNA(sizes) || sizes[1] != sizes[2]) {
    refuse_file(
      path, "does not start as a square, sparse MatrixMarket file does",
      "It needs \"%%MatrixMarket matrix coordinate real symmetric\", and then a line of sizes."
    )
  }
  list(
    n = sizes[1], entries = sizes[3], is_pattern = "pattern" %in% banner,
    is_general = "general" %in% banner
  )
}

matrix_entries <- function(table, path) {
  if (length(table) != 3) {
    refuse_file(
      path, paste("has", count_of(length(table), "column")), "It needs row, column and value."
    )
  }
  for (column in table[1:2]) check_sample_numbers(column, path)
  value <- kinship_numbers(table[[3]], kinship_file_name(path))
  # These programs end every line, and a cut in the last value shows in no other way.
  bytes <- if (!is_gzip(local_file(path))) last_bytes(local_file(path))
  if (any(utils::tail(bytes, 1) %in% charToRaw("0123456789.eE-"))) {
    warn(
      sprintf("The file \"%s\" may be cut short: it stops within its last line.", path),
      "If it is whole, end its last line to silence this."
    )
  }
  list(first = table[[1]], second = table[[2]], value = value)
}

check_sample_numbers <- function(column, path) {
  if (is.integer(column) && isTRUE(min(column) >= 0)) {
    return(invisible())
  }
  numbers <- if (is.numeric(column)) column else as_number(as.character(column))
  faulty <- which(!is.finite(numbers) | numbers < 0 | numbers != round(numbers))
  if (length(faulty) > 0 || !is.numeric(column)) {
    refuse_file(
      path, sprintf("has %s where a sample's number should be", some_of(column[c(faulty, 1)[1]])),
      "It needs row, column and value, with no names. Give a table of IDs another file name."
    )
  }
}

indexed_listing <- function(entries, shift, roster, path) {
  list(
    roster = roster, name = kinship_file_name(path), is_matrix = TRUE,
    first = entries$first + shift, second = entries$second + shift, value = entries$value
  )
}

id_file_beside <- function(path, candidates) {
  found <- present_files(candidates)
  if (length(found) == 0) {
    refuse_file(
      path, sprintf("needs its samples' IDs, and there is no file \"%s\"", candidates[1]),
      "Put that file beside it, or give the paths of both."
    )
  }
  found[1]
}

refuse_id_count <- function(path, count, id_path, id_count, may_be_cut) {
  refuse_file(
    path, sprintf(
      "has %s, but \"%s\" has %s", count_of(count, "sample"), id_path, count_of(id_count, "ID")
    ),
    sprintf(
      "Check that %s cut short, and that both come from one run.",
      if (may_be_cut) "it is not" else "neither is"
    )
  )
}

# A line for each row of the matrix: an IID, or an FID and an IID. PLINK 2 may add a header.
read_kinship_ids <- function(path) {
  table <- read_unheaded(path, as_text = TRUE, remarks = FALSE)
  top <- toupper(sub("^#", "", vapply(table, `[`, "", 1)))
  if (top[length(top)] == "IID") table <- take_rows(table, -1)
  if (length(table) > 2 || !all(nzchar(table[[length(table)]]))) {
    refuse_file(path, "is not a list of IDs", "Each line needs an IID, or an FID and an IID.")
  }
  names(table) <- utils::tail(c("FID", "IID"), length(table))
  roster <- table_roster(table, "IID")
  if (anyDuplicated(roster$ids)) {
    refuse_file(
      path, paste("has IDs that occur twice:", some_of(unique(roster$ids[duplicated(roster$ids)]))),
      "Give each row of the matrix an ID of its own."
    )
  }
  roster
}
