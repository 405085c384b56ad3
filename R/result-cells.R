# The cells of a result file. Saved files depend on every rule here: a change needs a new version.

control_escapes <- function() {
  escapes <- stats::setNames(sprintf("\\x%02x", 1:31), intToUtf8(1:31, multiple = TRUE))
  c(replace(escapes, c("\t", "\n", "\r"), c("\\t", "\\n", "\\r")), "\\" = "\\\\")
}

translate_matches <- function(text, pattern, from, to) {
  rows <- grep(pattern, text, perl = TRUE)
  found <- gregexpr(pattern, text[rows], perl = TRUE)
  regmatches(text[rows], found) <- lapply(regmatches(text[rows], found), function(matches) {
    to[match(matches, from)]
  })
  text
}

# An apostrophe keeps a spreadsheet from running a name as a formula, and tells "NA" from NA.
encode_text <- function(text) {
  escapes <- control_escapes()
  cells <- translate_matches(enc2utf8(text), "[\\x01-\\x1f\\\\]", names(escapes), escapes)
  guarded <- grepl("^(?:[-=+@'\" ]|NA$|$)", cells, perl = TRUE)
  cells[guarded] <- paste0("'", cells[guarded])
  replace(cells, is.na(text), "NA")
}

decode_text <- function(cells) {
  escapes <- control_escapes()
  text <- translate_matches(sub("^'", "", cells), "\\\\(?:x..|.)", escapes, names(escapes))
  replace(text, cells == "NA", NA)
}

# 15 digits where they give the number back. Where R reads no decimal exactly, hexadecimal serves.
encode_double <- function(x) {
  cells <- sprintf("%.15g", x)
  inexact <- which(is.finite(x))
  for (format in c("%.17g", "%a")) {
    inexact <- inexact[as.numeric(cells[inexact]) != x[inexact]]
    cells[inexact] <- sprintf(format, x[inexact])
  }
  cells
}

decode_double <- function(cells) as.numeric(replace(cells, cells == "NA", NA))

column_letters <- c(
  character = "s", integer = "i", numeric = "d", logical = "l", factor = "f",
  "ordered factor" = "o", Date = "D", "POSIXct POSIXt" = "T"
)

# A letter for the column's type, then its levels or time zone.
column_type <- function(column, name) {
  letter <- unname(column_letters[paste(class(column), collapse = " ")])
  if (is.na(letter)) {
    abort(
      sprintf("The column `%s` is of class \"%s\", which is not saved.", name, class(column)[1]),
      "Turn it into text, numbers, logicals, a factor, dates or times, or leave it out."
    )
  }
  c(letter, levels(column), attr(column, "tzone"))
}

encode_column <- function(column, type) {
  cells <- switch(type[1],
    i = ,
    l = as.character(column),
    d = encode_double(column),
    D = encode_moment(column, "%Y-%m-%d", type),
    T = encode_moment(column, "%Y-%m-%dT%H:%M:%SZ", type),
    encode_text(as.character(column))
  )
  replace(cells, is.na(cells), "NA")
}

# A moment that the calendar does not give back, such as part of a second, is written as its number.
encode_moment <- function(column, format, type) {
  cells <- format(column, format, tz = "UTC")
  cells[is.na(cells)] <- "NA"
  numbers <- as.double(unclass(column))
  inexact <- !(as.double(unclass(decode_column(cells, type))) == numbers) %in% TRUE
  replace(cells, inexact, encode_double(numbers[inexact]))
}

decode_column <- function(cells, type) {
  details <- type[-1]
  switch(type[1],
    s = decode_text(cells),
    i = as.integer(decode_double(cells)),
    d = decode_double(cells),
    l = as.logical(cells),
    f = ,
    o = factor(decode_text(cells), details, exclude = NULL, ordered = type[1] == "o"),
    D = .Date(decode_moment(cells, "%Y-%m-%d", 86400)),
    T = .POSIXct(decode_moment(cells, "%Y-%m-%dT%H:%M:%SZ", 1), if (length(details) > 0) details)
  )
}

decode_moment <- function(cells, format, seconds) {
  moments <- as.double(as.POSIXct(cells, format = format, tz = "UTC")) / seconds
  replace(moments, is.na(moments), as_number(cells[is.na(moments)]))
}

quote_cells <- function(cells) {
  quoted <- grepl("\"", cells, fixed = TRUE)
  replace(cells, quoted, paste0("\"", gsub("\"", "\"\"", cells[quoted], fixed = TRUE), "\""))
}

unquote_cells <- function(cells) {
  quoted <- startsWith(cells, "\"") & endsWith(cells, "\"")
  inner <- substr(cells[quoted], 2, nchar(cells[quoted]) - 1)
  replace(cells, quoted, gsub("\"\"", "\"", inner, fixed = TRUE))
}

# A checksum for each row of `columns`, a list of cells, under this `header`. It guards against
# accidents only. Every product stays below 2^53, so that all machines agree.
row_checksums <- function(columns, header) {
  sums <- cell_checksums(paste(header, collapse = "\t"))
  for (cells in columns) sums <- (sums * 65599 + cell_checksums(cells)) %% checksum_modulus
  sprintf("%08x", as.integer(sums))
}

checksum_modulus <- 2147483647

cell_checksums <- function(cells) {
  distinct <- unique(cells)
  sizes <- nchar(distinct, "bytes")
  bytes <- as.integer(charToRaw(paste(distinct, collapse = "")))
  starts <- cumsum(sizes) - sizes
  sums <- as.double(sizes)
  longer <- seq_along(sizes)
  for (place in seq_len(max(sizes, 0))) {
    longer <- longer[sizes[longer] >= place]
    sums[longer] <- (sums[longer] * 48271 + bytes[starts[longer] + place]) %% checksum_modulus
  }
  sums[match(cells, distinct)]
}
