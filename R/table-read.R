# Delimited text files with a header.

# A plain data frame. The columns in `text_columns` (in any letter case), FID and IID stay text
# exactly as written; the others are typed.
read_table_file <- function(path, text_columns = character()) {
  source <- local_file(path)
  # fread() goes by the name, and needs another package for the names of compressed files.
  if (is_gzip(source) || grepl("[.](b?gz|bz2|zip|tar)$", source)) {
    copy <- tempfile("rarescore-table-")
    on.exit(unlink(copy))
    with_input_errors(io_decompress_text(source, copy))
    source <- copy
  }
  header <- read_header(source, path)
  is_text <- tolower(header$names) %in% tolower(c("FID", "IID", text_columns))
  table <- read_rows(source, path, header, is_text)
  table[is_text] <- lapply(table[is_text], function(x) replace(x, is.na(x), "NA"))
  table[!is_text] <- lapply(table[!is_text], type_column, decimal_comma = header$separator == ";")
  table
}

is_gzip <- function(path) identical(readBin(path, "raw", 2), as.raw(c(0x1f, 0x8b)))

read_header <- function(source, path) {
  if (any(readBin(source, "raw", 1024) == 0)) {
    refuse_file(path, "is not plain text", "Save it as tab-separated UTF-8 text, or gzip that.")
  }
  lines <- readLines(source, n = 20, warn = FALSE)
  lines <- sub("^\ufeff", "", lines, useBytes = TRUE)
  lines <- lines[grepl("[^[:space:]]", lines, useBytes = TRUE)]
  if (length(lines) == 0) refuse_file(path, "is empty", "It needs a header and at least one row.")

  Encoding(lines) <- "unknown"
  separator <- choose_separator(lines[1])
  if (separator == " " && length(lines) > 1 && choose_separator(lines[2]) == "\t") {
    refuse_file(
      path, "has tabs in its rows but none in its first line",
      "Start it with the header, and separate every line in the same way."
    )
  }
  written <- suppressWarnings(scan(
    text = lines[1], what = "", sep = trimws(separator, whitespace = " "), quote = "\"",
    na.strings = character(), strip.white = TRUE, quiet = TRUE
  ))
  names <- c(sub("^#", "", written[1]), written[-1])
  repeated <- unique(names[duplicated(names) & nzchar(names)])
  if (length(repeated) > 0) {
    refuse_file(
      path, paste("has more than one column named", some_of(repeated)),
      "Its first line must give each column a name of its own."
    )
  }
  list(separator = separator, written = written, names = names)
}

choose_separator <- function(line) {
  bytes <- charToRaw(gsub("\"[^\"]*\"", "", line, useBytes = TRUE))
  counts <- vapply(c("\t", ",", ";"), function(mark) sum(bytes == charToRaw(mark)), 0)
  if (counts[1] > 0) "\t" else if (any(counts > 0)) names(which.max(counts)) else " "
}

read_rows <- function(source, path, header, is_text) {
  refuse_rows <- function(detail) {
    abort(
      sprintf("The rows of the file \"%s\" do not all have the columns of its first line.", path),
      "Check that it starts with its header, is not cut short, and has NA for missing values.",
      if (length(detail) > 0) paste("The reader said:", detail[1])
    )
  }
  # Leaving fread() at a warning would leave it unready for its next call.
  complaints <- character()
  remember <- function(condition) {
    complaints <<- c(complaints, conditionMessage(condition))
    invokeRestart("muffleWarning")
  }
  table <- tryCatch(
    withCallingHandlers(warning = remember, data.table::fread(
      file = source, sep = header$separator, dec = ".", header = TRUE, na.strings = "NA",
      colClasses = list(character = which(is_text)), integer64 = "double", logical01 = FALSE,
      keepLeadingZeros = FALSE, blank.lines.skip = TRUE, data.table = FALSE, nThread = 1,
      showProgress = FALSE, verbose = FALSE
    )),
    error = function(condition) refuse_rows(conditionMessage(condition))
  )
  # fread() silently starts further down when the first lines are ragged.
  named <- nzchar(header$written)
  starts_at_header <- length(table) == length(named) &&
    all(names(table)[named] == header$written[named])
  if (length(complaints) > 0 || !starts_at_header) refuse_rows(complaints)
  if (nrow(table) == 0) refuse_file(path, "has a header but no rows", "Check how it was written.")
  names(table)[named] <- header$names[named]
  table
}

# Numbers that stayed text would enter a model as a factor with a level for each value.
type_column <- function(x, decimal_comma) {
  if (!is.character(x)) {
    return(x)
  }
  x[x %in% ""] <- NA
  digits <- replace(x, x %in% c(".", "N/A", "#N/A"), NA)
  if (decimal_comma) digits <- sub(",", ".", digits, fixed = TRUE, useBytes = TRUE)
  number <- "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$"
  if (all(is.na(digits) | grepl(number, digits, useBytes = TRUE))) as.numeric(digits) else x
}
