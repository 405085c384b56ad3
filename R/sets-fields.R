# Files without a header, as lines of fields. A value of split_lines() is called `rows`.

is_remark <- function(lines) {
  startsWith(lines, "#") | startsWith(lines, "track ") | startsWith(lines, "browser ")
}

# Leaves out empty lines. `numbers` are those of the lines in their file.
split_lines <- function(lines, separators, numbers = seq_along(lines)) {
  rows <- io_split_fields(lines, separators)
  filled <- rows$counts > 0
  counts <- rows$counts[filled]
  list(
    fields = rows$fields, counts = counts, before = cumsum(counts) - counts, line = numbers[filled]
  )
}

# `layout` says what a line holds. With `tabs`, fields may hold spaces if tabs separate them.
read_fields <- function(path, layout, fewest, most = Inf, separators = " \t", tabs = FALSE) {
  lines <- read_text_lines(path)
  kept <- which(!is_remark(lines))
  if (tabs && any(grepl("\t", lines[utils::head(kept)], fixed = TRUE, useBytes = TRUE))) {
    separators <- "\t"
  }
  rows <- c(split_lines(lines[kept], separators, kept), list(path = path, layout = layout))
  if (length(rows$counts) == 0) refuse_file(path, "has no entries", "Check how it was written.")
  check_lines(rows, rows$counts >= fewest & rows$counts <= most, "has the wrong number of fields")
  rows
}

# `row` gives the row of each of `valid`.
check_lines <- function(rows, valid, fault, row = seq_along(valid)) {
  if (!isTRUE(all(valid))) {
    refuse_file(
      rows$path, sprintf("%s in line %d", fault, rows$line[row[match(FALSE, valid %in% TRUE)]]),
      sprintf(
        "Each line must hold %s. Check that the file is whole, and of that kind.", rows$layout
      )
    )
  }
}

without_first_line <- function(rows) {
  by_line <- c("counts", "before", "line")
  replace(rows, by_line, lapply(rows[by_line], `[`, -1))
}

# NA for a line that is too short.
field <- function(rows, place) rows$fields[replace(rows$before + place, rows$counts < place, NA)]

# Each line's fields from `place` on, with the `row` of each.
fields_from <- function(rows, place) {
  counts <- pmax(rows$counts - place + 1L, 0L)
  value <- rows$fields[sequence(counts, rows$before + place)]
  list(row = rep(seq_along(counts), counts), value = value)
}

# The same for the parts of comma-joined `text`.
comma_parts <- function(text) {
  parts <- io_split_fields(text, ",")
  list(row = rep(seq_along(text), parts$counts), value = parts$fields)
}

field_numbers <- function(rows, text, row = seq_along(text)) {
  numbers <- as_number(text)
  check_lines(rows, !is.na(numbers) | text %in% c(NA, "NA", "."), "has text for a number", row)
  numbers
}

field_positions <- function(rows, text, row = seq_along(text)) {
  numbers <- as_number(text)
  valid <- numbers >= 0 & numbers < .Machine$integer.max & numbers == round(numbers)
  check_lines(rows, valid, "has a position that is not a whole number", row)
  as.integer(numbers)
}
