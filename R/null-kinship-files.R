# The files of `kinship`: which they are, and which reader takes them.

dense_grm_remedy <- "For a dense GRM, make a .grm.sp file with GCTA's --make-bK-sparse 0.05."

kinship_file_name <- function(paths) {
  paste("the file", paste0("\"", paths, "\"", collapse = " with "))
}

read_kinship_files <- function(paths) {
  paths <- unique(unlist(lapply(unname(paths), kinship_paths)))
  is_gcta <- grepl("[.]grm[.]sp([.]b?gz)?$", paths, ignore.case = TRUE)
  is_market <- grepl("[.]mtx([.]b?gz)?$", paths, ignore.case = TRUE)
  has_banner <- function(path) is_market_banner(opening_lines(path)[1])
  is_market[!is_gcta] <- is_market[!is_gcta] | vapply(paths[!is_gcta], has_banner, NA)
  is_matrix <- is_gcta | is_market
  if (!any(is_matrix)) {
    return(read_pair_files(paths))
  }
  if (sum(is_matrix) > 1 || length(paths) > 2) {
    abort(
      "`kinship` takes one matrix file, with at most its file of IDs.",
      "Only tables of pairs can come in several parts."
    )
  }
  read <- if (any(is_market)) read_market_file else read_gcta_file
  read(paths[is_matrix], if (length(paths) == 2) paths[!is_matrix])
}

# Those of the `paths` that are files, plain or else gzipped.
present_files <- function(paths) {
  is_file <- function(paths) file.exists(paths) & !dir.exists(paths)
  paths <- paste0(paths, ifelse(is_file(paths), "", ".gz"))
  paths[is_file(paths)]
}

# The files that a path stands for: itself, or those that have it as their prefix.
kinship_paths <- function(path) {
  if (grepl("[.]grm[.](N[.])?bin$", path)) refuse_file(path, "is a dense GRM", dense_grm_remedy)
  if (file.exists(path) && !dir.exists(path)) {
    return(path)
  }
  found <- utils::head(present_files(paste0(path, c(".grm.sp", ".sp"))), 1)
  if (length(found) == 0) found <- present_files(paste0(path, c(".kin0", ".kin")))
  if (length(found) > 0) {
    found
  } else if (file.exists(paste0(path, ".grm.bin"))) {
    kinship_paths(paste0(path, ".grm.bin"))
  } else {
    local_file(path)
  }
}

read_pair_files <- function(paths) {
  lists_ids <- grepl("([.]grm[.]id|[.]sampleIDs[.]txt)([.]gz)?$", paths)
  if (any(lists_ids)) {
    refuse_file(paths[lists_ids][1], "holds only IDs", "Give the .grm.sp or .mtx file beside it.")
  }
  warn_of_king_part(paths)
  # KING may leave one of its two files empty.
  filled <- if (any(file.size(paths) > 0)) paths[file.size(paths) > 0] else paths
  table_listing(lapply(filled, read_pair_file), kinship_file_name(paths))
}

warn_of_king_part <- function(paths) {
  ending <- "[.]kin0?([.]gz)?$"
  stems <- unique(sub(ending, "", grep(ending, paths, value = TRUE)))
  given <- sub("[.]gz$", "", normalizePath(paths))
  others <- present_files(c(sprintf("%s.kin0", stems), sprintf("%s.kin", stems)))
  others <- others[!sub("[.]gz$", "", normalizePath(others)) %in% given & file.size(others) > 0]
  if (length(others) > 0) {
    warn(
      sprintf("The file \"%s\" is not in `kinship`, so its pairs are left out.", others[1]),
      "KING writes pairs within families to .kin, and the rest to .kin0. Give both paths."
    )
  }
}

# Only at the top: further down, an ID may start with one of these signs.
is_opening_remark <- function(lines) {
  cumsum(!is_filler(lines) & !grepl("^\"?[%#]", lines, useBytes = TRUE)) == 0
}

# A delimited file with no header, as the columns V1, V2 and so on. Its remarks are left out, and so
# are the first `passed` of its other lines.
read_unheaded <- function(path, as_text = FALSE, passed = 0, remarks = TRUE) {
  is_row <- function(lines) {
    filled <- !is_filler(lines) & !(remarks & is_opening_remark(lines))
    filled & cumsum(filled) > passed
  }
  with_plain_file(path, function(source) {
    parsed <- parse_tidy_unheaded(source, path, is_row, as_text)
    if (is.null(parsed$table) || !is_tidy_table(parsed$table)) {
      lines <- decode_lines(source, path)
      numbers <- which(is_row(lines))
      if (length(numbers) == 0) refuse_file(path, "has no rows", "Check that it is not cut short.")
      rows <- trimws(lines[numbers], whitespace = " ")
      bytes <- charToRaw(paste0(rows, "\n", collapse = ""))
      parsed <- parse_unheaded(bytes, utils::head(rows, 10), path, as_text, numbers)
    }
    table <- finish_table(parsed, path)
    is_padding <- vapply(table, function(x) x[1] %in% c(NA, "") && all(x %in% c(NA, "")), NA)
    plain_table(as.list(table)[rev(cumsum(rev(!is_padding)) > 0) | seq_along(table) == 1])
  })
}

# NULL, or no `table`, if the file needs tidying.
parse_tidy_unheaded <- function(source, path, is_row, as_text) {
  lines <- tidy_first_lines(source)
  rows <- which(is_row(lines %||% character()))
  if (length(rows) == 0 || file.size(source) > .Machine$integer.max) {
    return(NULL)
  }
  start <- readBin(source, "raw", 65536)
  ends <- c(0, which(start == 0x0a))
  # A byte-order mark, or a line that ends in CR alone, needs decoding.
  if (start[1] < 0x80 && rows[1] <= length(ends) && !any(grepRaw("\r[^\n]", start) > 0)) {
    connection <- file(source, "rb", raw = TRUE)
    on.exit(close(connection))
    readBin(connection, "raw", ends[rows[1]])
    bytes <- readBin(connection, "raw", file.size(source) - ends[rows[1]])
    parse_unheaded(bytes, utils::head(lines[rows], 10), path, as_text)
  }
}

# `rows` are the first lines of `bytes`. Given the `numbers` of all the lines in the user's file,
# ragged rows are an error.
parse_unheaded <- function(bytes, rows, path, as_text, numbers = NULL) {
  separator <- find_layout(rows)$separator %||% " "
  names <- paste0("V", seq_along(split_cells(rows[1], separator)))
  header <- paste(names, collapse = separator)
  copy <- tempfile("rarescore-table-")
  on.exit(unlink(copy))
  connection <- file(copy, "wb")
  writeLines(header, connection)
  writeBin(bytes, connection)
  close(connection)
  parsed <- parse_rows(copy, path, header, separator, if (as_text) names)
  if (is.null(parsed$table) && !is.null(numbers)) {
    abort(
      sprintf("The rows of the file \"%s\" do not all have the same columns.", path),
      ragged_line(copy, separator, c(0, numbers)), "Check that it is not cut short."
    )
  }
  parsed
}
