# Delimited text files with a header. A tidy file goes straight to fread(). Any other is decoded and
# tidied line by line first.

# A plain data frame. The columns in `text_columns` (in any letter case), FID and IID stay text
# exactly as written, but for a chromosome such as 1.0; the others are typed.
read_table_file <- function(path, text_columns = character()) {
  with_plain_file(path, function(source) {
    parsed <- parse_if_tidy(source, path, text_columns) %||%
      parse_lines(decode_lines(source, path), path, text_columns)
    warn_if_cut(source, path, parsed)
    finish_table(parsed, path)
  })
}

# NULL if the file needs tidying.
parse_if_tidy <- function(source, path, text_columns) {
  lines <- tidy_first_lines(source)
  layout <- if (length(lines) > 1) find_layout(lines)
  if (!identical(layout$header, lines[1]) || is.null(layout)) {
    return(NULL)
  }
  parsed <- parse_rows(source, path, lines, layout$separator, text_columns)
  if (!is.null(parsed$table) && is_tidy_table(parsed$table)) parsed
}

tidy_first_lines <- function(source) {
  start <- readBin(source, "raw", 65536)
  if (any(c(start, last_bytes(source)) == 0) || !any(start == 0x0a)) {
    return(NULL)
  }
  lines <- without_mark(readLines(source, n = layout_lines, warn = FALSE))
  Encoding(lines) <- "UTF-8"
  if (all(validUTF8(lines)) && !any(is_filler(lines))) lines
}

last_bytes <- function(source) {
  connection <- file(source, "rb", raw = TRUE)
  on.exit(close(connection))
  seek(connection, max(0, file.size(source) - 256))
  readBin(connection, "raw", 256)
}

# Whether the text is UTF-8, and no row may have been empty.
is_tidy_table <- function(table) {
  is_blank <- function(x) if (is.character(x)) is.na(x) | !nzchar(x) else is.na(x)
  blank <- which(is_blank(table[[1]]))
  for (column in table[-1]) blank <- blank[is_blank(column[blank])]
  length(blank) == 0 && all(vapply(Filter(is.character, table), function(x) all(validUTF8(x)), NA))
}

parse_lines <- function(lines, path, text_columns) {
  separator <- declared_separator(lines)
  numbers <- which(!is_filler(lines))
  if (length(numbers) == 0) refuse_file(path, "is empty", "It needs a header and at least one row.")
  layout <- find_layout(lines[numbers], separator)
  if (is.null(layout)) refuse_ragged(path)
  above <- lines[numbers[seq_len(layout$line - 1)]]
  numbers <- numbers[layout$line:length(numbers)]
  lines <- c(layout$header, lines[numbers[-1]])
  if (length(lines) == 1) refuse_file(path, "has a header but no rows", "Check how it was written.")
  if (layout$separator == " ") lines <- chartr("\t", " ", lines)

  copy <- tempfile("rarescore-table-")
  on.exit(unlink(copy))
  writeLines(lines, copy, useBytes = TRUE)
  parsed <- parse_rows(copy, path, utils::head(lines, layout_lines), layout$separator, text_columns)
  if (is.null(parsed$table)) refuse_ragged(path, ragged_line(copy, layout$separator, numbers))
  if (length(above) > 0) {
    inform(sprintf(
      "Took line %d of the file \"%s\" as its header, and passed over %s.",
      numbers[1], path, some_of(trimws(above, whitespace = "[\\s,;]"), 2)
    ))
  }
  parsed
}

refuse_ragged <- function(path, detail = NULL) {
  abort(
    sprintf("The rows of the file \"%s\" do not all have the columns of its header.", path), detail,
    "Check that it is not cut short, that its quotes are closed, and that it has NA for missing."
  )
}

# `numbers` are the places of the lines of `source` in the user's file.
ragged_line <- function(source, separator, numbers) {
  widths <- tryCatch(
    suppressWarnings(utils::count.fields(
      source, trimws(separator, whitespace = " "), quote = "\"", comment.char = ""
    )),
    error = function(unclosed_quote) NULL
  )
  at <- which(widths != widths[1])[1]
  if (!is.na(numbers[at])) {
    sprintf("Line %d has %s, not %d.", numbers[at], count_of(widths[at], "cell"), widths[1])
  }
}

# `lines` are the first of `source`, from its header on. There is no `table` if the rows are ragged.
parse_rows <- function(source, path, lines, separator, text_columns) {
  written <- split_cells(lines[1], separator)
  names <- header_names(written, path)
  is_text <- tolower(names) %in% tolower(c("FID", "IID", text_columns))
  table <- fread_or_null(source, separator, which(is_text))
  # fread() silently starts further down when the first lines are ragged.
  named <- nzchar(names)
  bare <- function(text) gsub("[\" ]", "", text[named], useBytes = TRUE)
  if (length(table) != length(names) || any(bare(names(table)) != bare(written))) {
    return(list())
  }
  names(table)[named] <- names[named]
  list(table = table, named = named, is_text = is_text, separator = separator, lines = lines)
}

fread_or_null <- function(source, separator, text_columns) {
  # Leaving fread() at a warning would leave it unready for its next call.
  complained <- FALSE
  remember <- function(condition) {
    complained <<- TRUE
    invokeRestart("muffleWarning")
  }
  table <- tryCatch(
    withCallingHandlers(warning = remember, data.table::fread(
      file = source, sep = separator, dec = ".", header = TRUE, na.strings = "NA",
      colClasses = list(character = text_columns), integer64 = "double", logical01 = FALSE,
      keepLeadingZeros = FALSE, blank.lines.skip = TRUE, data.table = FALSE, nThread = 1,
      showProgress = FALSE, verbose = FALSE, encoding = "UTF-8"
    )),
    error = function(condition) NULL
  )
  if (!complained) table
}

# Many whole files lack the last line end, so that alone is no sign of a cut in the last cell.
warn_if_cut <- function(source, path, parsed) {
  bytes <- last_bytes(source)
  rows <- utils::head(parsed$lines[-1], nrow(parsed$table) - 1)
  if (any(bytes == 0) || utils::tail(bytes, 1) %in% charToRaw("\r\n") || length(rows) < 10) {
    return(invisible())
  }
  last_cell <- function(text) {
    sub(sprintf("(?s).*[\r\n%s]", parsed$separator), "", text, perl = TRUE, useBytes = TRUE)
  }
  last <- last_cell(rawToChar(bytes))
  is_short <- nchar(last, "bytes") < min(nchar(last_cell(rows), "bytes"), length(bytes))
  if (is_short && last != "NA") {
    warn(
      sprintf("The file \"%s\" may be cut short: it stops at the value %s.", path, some_of(last)),
      "If it is whole, end its last line to silence this."
    )
  }
}

finish_table <- function(parsed, path) {
  columns <- lapply(parsed$table, undouble_quotes)
  is_text <- parsed$is_text
  as_written <- function(x) if (anyNA(x)) replace(x, is.na(x), "NA") else x
  columns[is_text] <- lapply(columns[is_text], as_written)
  chrom <- find_columns(columns)[["chrom"]]
  if (isTRUE(is_text[chrom])) columns[[chrom]] <- plain_chromosomes(columns[[chrom]])
  columns[!is_text] <- type_columns(columns[!is_text], parsed$separator, path)
  is_padding <- !parsed$named
  is_padding[is_padding] <- vapply(columns[is_padding], function(x) all(is.na(x)), NA)
  without_totals(plain_table(columns[!is_padding]), path)
}

# fread() leaves the doubled quotes of a quoted cell as they are.
undouble_quotes <- function(x) {
  quoted <- if (is.character(x)) grep("\"\"", x, fixed = TRUE, useBytes = TRUE)
  if (length(quoted) > 0) x[quoted] <- gsub("\"\"", "\"", x[quoted], fixed = TRUE)
  x
}

# A row of sums would pass for a sample, and make a binary trait quantitative.
without_totals <- function(table, path) {
  last <- nrow(table)
  labels <- vapply(Filter(is.character, table), `[`, "", last)
  is_sum <- function(x) isTRUE(all.equal(sum(as.double(x[-last]), na.rm = TRUE), x[last] + 0, 1e-4))
  if (!any(grepl("^((grand )?totals?|sum):?$", labels, ignore.case = TRUE)) ||
        !any(vapply(Filter(is.numeric, table), is_sum, NA))) {
    return(table)
  }
  inform(sprintf("Left out the row of totals at the end of the file \"%s\".", path))
  take_rows(table, -last)
}
