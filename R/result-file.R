#' Save results to a file, and read them back
#'
#' `rv_write()` saves a result as tab-separated UTF-8 text, which [read.delim()], spreadsheets and
#' shell tools open. `rv_read()` gives back the same result, to the last digit, with any columns
#' that you have added. Every later release reads these files.
#'
#' @section The file:
#' There is a header, and then one line for each row. Missing values are `NA`.
#'
#' Text that begins with `=`, `+`, `-` or `@` gets an apostrophe in front, so that a spreadsheet
#' does not take it for a formula. So does text that is empty, is `NA`, or begins with a space, a
#' quote or an apostrophe. Tabs, line ends and backslashes are written `\t`, `\n`, `\r` and `\\`.
#'
#' The last column is for `rv_read()`. Its name, `rarescore_1;...`, gives the format's version, the
#' number of rows and the columns' types. Its cells hold each row's name and checksum. A file that
#' is cut short, or whose values have changed, is refused: spreadsheets round numbers and turn genes
#' such as SEPT2 into dates. Another order of rows, other line ends and added quotes do no harm.
#'
#' @param result A data frame from [rv_scan()], [rv_test()] or [rv_adjust()]. Its columns may be
#'   text, numbers, logicals, factors, dates or times. Attributes of your own are not saved.
#' @param path A string: the path of a local file. `rv_write()` compresses it if it ends in `.gz`,
#'   and replaces an existing file only once the new one is complete.
#' @return `rv_write()` returns `result`, invisibly. `rv_read()` returns an `rv_result`.
#' @examples
#' null <- rv_null(quant ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' hits <- rv_scan(rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), tests = "skat")
#' path <- tempfile(fileext = ".tsv")
#' rv_write(hits, path)
#' identical(rv_read(path), hits)
#' unlink(path)
#' @export
rv_write <- function(result, path) {
  check_result(result)
  check_string(path)
  for (index in seq_along(result)) check_encoding(result[[index]], names(result)[index])
  types <- unname(Map(column_type, result, names(result)))
  row_names <- attr(result, "row.names")
  row_type <- column_type(row_names, "row.names")
  header <- c(encode_text(names(result)), describe_file(nrow(result), c(types, list(row_type))))
  columns <- unname(Map(encode_column, result, types))
  row_cells <- encode_column(row_names, row_type)
  checks <- sprintf("r%s_%s", row_cells, row_checksums(c(columns, list(row_cells)), header))
  rows <- do.call(paste, c(lapply(c(columns, list(checks)), quote_cells), sep = "\t"))
  lines <- c(paste(quote_cells(header), collapse = "\t"), rows)
  write_atomically(path, function(draft) {
    write_lines(lines, draft, grepl("[.]gz$", path, ignore.case = TRUE))
    identical(read_text_lines(draft), lines)
  })
  invisible(result)
}

#' @rdname rv_write
#' @export
rv_read <- function(path) {
  lines <- read_text_lines(path)
  lines <- lines[grepl("[^\t ]", lines, perl = TRUE)]
  cells <- strsplit(lines, "\t", fixed = TRUE)
  header <- unquote_cells(as.character(unlist(utils::head(cells, 1))))
  description <- read_description(header, path)
  columns <- checked_columns(cells[-1], header, description$rows, path)
  columns <- Map(decode_column, columns, description$types)
  last <- length(header)
  structure(
    columns[-last],
    names = decode_text(header[-last]), class = c("rv_result", "data.frame"),
    row.names = columns[[last]]
  )
}

result_format_version <- 1L

check_encoding <- function(column, name) {
  text <- c(name, levels(column), if (is.character(column)) column)
  if (!all(validEnc(text))) {
    abort(
      sprintf("The column %s holds text that is not valid in its encoding.", some_of(name)),
      "Convert it to UTF-8 with iconv()."
    )
  }
}

# rarescore_1;400;s;d;f,low,high;i: the version, the rows, each column's type and the row names'.
describe_file <- function(n_rows, types) {
  words <- vapply(types, function(type) {
    details <- translate_matches(encode_text(type[-1]), "[%,;]", names(type_marks), type_marks)
    paste(c(type[1], details), collapse = ",")
  }, "")
  paste(c(sprintf("rarescore_%d;%d", result_format_version, n_rows), words), collapse = ";")
}

type_marks <- c("%" = "%25", "," = "%2C", ";" = "%3B")

read_description <- function(header, path) {
  if (!any(grepl("rarescore_[0-9]+[;.]", header))) {
    refuse_file(
      path, "was not written by rv_write(), is cut short, or has lost its last column",
      "Read the original file, or open this one with read.delim()."
    )
  }
  words <- strsplit(header[length(header)], ";", fixed = TRUE)[[1]]
  numbers <- suppressWarnings(as.integer(sub("^rarescore_", "", words[1:2])))
  if (isTRUE(numbers[1] > result_format_version)) {
    refuse_file(path, "was written by a later rarescore", "Update the package.")
  }
  types <- lapply(strsplit(words[-(1:2)], ",", fixed = TRUE), function(type) {
    c(type[1], decode_text(translate_matches(type[-1], "%..", type_marks, names(type_marks))))
  })
  known <- vapply(types, `[`, "", 1) %in% column_letters
  if (anyNA(numbers) || length(types) != length(header) || !all(known)) {
    refuse_changed(path, "its header is not as it was written")
  }
  list(rows = numbers[2], types = types)
}

refuse_changed <- function(path, sign) {
  refuse_file(
    path, paste("is cut short, or was changed or saved again by another program:", sign),
    "Read the file that rv_write() wrote. To take this one as it is, use read.delim()."
  )
}

# The cells of each column, and then those of the row names.
checked_columns <- function(rows, header, n_rows, path) {
  if (length(rows) != n_rows) {
    refuse_changed(path, sprintf("it has %s of %d", count_of(length(rows), "row"), n_rows))
  }
  refuse_faulty <- function(faulty, fault) {
    if (any(faulty)) refuse_changed(path, sprintf("row %d %s", which(faulty)[1], fault))
  }
  last <- length(header)
  refuse_faulty(lengths(rows) != last, "does not have the header's columns")
  cells <- matrix(unquote_cells(as.character(unlist(rows))), nrow = last)
  columns <- lapply(seq_len(last), function(index) cells[index, ])
  checks <- columns[[last]]
  columns[[last]] <- substr(checks, 2, nchar(checks) - 9)
  expected <- sprintf("r%s_%s", columns[[last]], row_checksums(columns, header))
  refuse_faulty(checks != expected, "does not match its checksum")
  refuse_faulty(duplicated(checks), "is a copy of another")
  columns
}
