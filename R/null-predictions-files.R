# Reads the predictions of regenie's step 1.
#
# A .loco file has a header of FID_IID and each sample's <FID>_<IID>, and a row for each chromosome
# from 1, the last of which is for X and Y. A .prs file has one row, named 0. A list of them has a
# trait and a path on each line. Other programs, such as LDAK-KVIK, write a row for each sample.

# The samples' `roster`, their `values` by chromosome, `last_is_x` and `from_file`.
read_predictions <- function(path, design) {
  read <- function(path) read_loco(path) %||% read_prediction_table(path, design)
  given <- read(path)
  if (!is.null(given)) {
    return(given)
  }
  listed <- listed_file(path, design$trait_name)
  read(listed) %||% refuse_file(
    listed, "does not start with FID_IID, as a .loco file does, and has no column IID",
    sprintf("Check the list \"%s\", which names it.", path)
  )
}

# NULL unless the file has a column IID.
read_prediction_table <- function(path, design) {
  if (!any(grepl("(^|[\t ,;])\"?#?IID\"?([\t ,;]|$)", opening_lines(path), ignore.case = TRUE))) {
    return(NULL)
  }
  if (is.null(design$ids)) refuse_file_without_ids()
  table_predictions(read_table_file(path, c("FID", "IID")), design)
}

listed_file <- function(path, trait_name, listing = read_prediction_list(path)) {
  line <- trait_line(listing$traits, trait_name, path)
  if (!nzchar(listing$files[line])) {
    fault <- sprintf("has no path for %s", some_of(listing$traits[line]))
    refuse_file(path, fault, "It may be cut short.")
  }
  find_listed(listing$files[line], path)
}

# The `traits` and their `files`, as written.
read_prediction_list <- function(path) {
  lines <- trimws(read_text_lines(path))
  lines <- lines[nzchar(lines) & !startsWith(lines, "#")]
  unquoted <- function(text) sub("^\"(.*)\"$", "\\1", text)
  traits <- unquoted(sub("[ \t].*", "", lines))
  files <- unquoted(sub("^[^ \t]+[ \t]*", "", lines))
  if (!any(grepl("[.](loco|prs)|[/\\\\]", files) | file.exists(file.path(dirname(path), files)))) {
    refuse_file(
      path, "is neither a .loco file, which starts with FID_IID, nor a list of traits and files",
      "Give regenie's _pred.list, or a table with a column IID and one for each chromosome."
    )
  }
  list(traits = traits, files = files)
}

# regenie names a censored trait by its column of times. In log(y), the trait is y.
trait_lines <- function(traits, trait_name) {
  term <- tryCatch(str2lang(trait_name), error = function(error) NULL)
  columns <- all.vars(term)
  if (length(columns) > 1 && !grepl("^(survival::)?Surv\\(", trait_name)) columns <- NULL
  Find(length, list(
    which(traits == trait_name), which(traits %in% columns),
    which(tolower(traits) %in% tolower(c(trait_name, columns)))
  ))
}

trait_line <- function(traits, trait_name, path) {
  found <- trait_lines(traits, trait_name)
  remedy <- "Give the path of the trait's own .loco file as `predictions`."
  if (length(found) != 1) {
    fault <- if (length(found) == 0) "no predictions" else "more than one line"
    refuse_file(
      path, sprintf("has %s for `%s`: it lists %s", fault, trait_name, some_of(traits, 10)), remedy
    )
  }
  found
}

# regenie writes absolute paths, which are stale once the files have been moved or compressed.
find_listed <- function(file, path) {
  is_absolute <- grepl("^([/\\\\~]|[A-Za-z]:)", file)
  stated <- c(if (!is_absolute) file.path(dirname(path), file), file)
  beside <- file.path(dirname(path), sub(".*[/\\\\]", "", file))
  places <- c(stated, beside)
  is_packed <- endsWith(places, ".gz")
  places <- c(places, ifelse(is_packed, sub(".gz$", "", places), paste0(places, ".gz")))
  found <- Find(function(place) utils::file_test("-f", place), places)
  if (is.null(found)) {
    refuse_file(
      path, sprintf("lists \"%s\", which is neither there nor beside the list", file),
      "Put the file beside the list, or give its path as `predictions`."
    )
  }
  if (!found %in% stated) inform(sprintf("There is no \"%s\", so read \"%s\".", file, found))
  found
}

# NULL for another kind of file. The text of only one chromosome is held at a time.
read_loco <- function(path) {
  with_plain_file(path, function(source) {
    connection <- if (is.null(wide_encoding(readBin(source, "raw", 1024)))) {
      file(source, "r", raw = TRUE)
    } else {
      textConnection(decode_lines(source, path), encoding = "UTF-8")
    }
    on.exit(close(connection))
    header <- without_mark(next_filled_line(connection))
    if (!any(grepl("^[ \t]*\"?FID_IID\"?([ \t]|$)", header, useBytes = TRUE))) {
      return(NULL)
    }
    ids <- scan(
      text = as_utf8(header, path), what = "", quote = "\"", na.strings = character(), quiet = TRUE
    )[-1]
    rows <- loco_rows(connection, length(ids), path)
    # regenie ends every line with a space, so only a cut leaves the file to end in a digit.
    ends_in_value <- utils::tail(last_bytes(source), 1) %in% charToRaw("0123456789.-")
    if (endsWith(header, " ") && ends_in_value) {
      refuse_file(path, "is cut short in its last value", copy_loco_again)
    }
    c(list(roster = bare_roster(ids), from_file = TRUE), rows)
  })
}

copy_loco_again <- "Copy it again, and check that regenie's step 1 finished."

next_filled_line <- function(connection) {
  repeat {
    line <- readLines(connection, 1, warn = FALSE)
    if (length(line) == 0 || grepl("[^ \t]", line, perl = TRUE, useBytes = TRUE)) {
      return(line)
    }
  }
}

loco_rows <- function(connection, count, path) {
  values <- list()
  total <- 0
  while (length(line <- next_filled_line(connection)) > 0) {
    row <- loco_row(line, count, path)
    values <- c(values, stats::setNames(list(packed_prediction(row$values)), row$name))
    total <- total + row$values
    if (count > 1e4) collect_garbage()
  }
  if (length(values) == 0) refuse_file(path, "has a header but no predictions", copy_loco_again)
  names(values) <- predicted_chroms(names(values), sprintf("rows of the file \"%s\"", path))
  is_numbered <- identical(names(values), as.character(seq_along(values)))
  # Each chromosome's part is in all rows but one. So a last row that lacks nothing shows the end.
  ends <- length(values) >= 23 ||
    all(abs(total - (length(values) - 1) * row$values) < 1e-3 * length(values), na.rm = TRUE)
  if (is_numbered && !ends && length(values) < 22) {
    warn(
      sprintf(
        "The file \"%s\" stops at chromosome %d, and may be cut short.", path, length(values)
      ),
      "For people, regenie writes 23 rows."
    )
  }
  list(values = values, last_is_x = is_numbered && ends)
}

loco_row <- function(line, count, path) {
  bytes <- charToRaw(line)
  start <- rawToChar(utils::head(bytes, 60))
  name <- sub("^[ \t]*\"?([^ \t\"]*).*", "\\1", start, useBytes = TRUE)
  refuse <- function(fault, remedy) {
    refuse_file(path, sprintf("has %s in the row for chromosome %s", fault, some_of(name)), remedy)
  }
  # One value a line, which fread() reads several times quicker than scan() does.
  bytes[bytes == as.raw(0x20) | bytes == as.raw(0x09)] <- as.raw(0x0a)
  copy <- tempfile("rarescore-row-")
  on.exit(unlink(copy))
  writeBin(c(charToRaw("chromosome_"), bytes[match(TRUE, bytes != 0x0a):length(bytes)]), copy)
  values <- fread_or_null(copy, "\t", integer())[[1]]
  if (length(values) != count) {
    refuse(
      sprintf("%s for %s", count_of(length(values), "value"), count_of(count, "sample")),
      paste("It is cut short or damaged.", copy_loco_again)
    )
  }
  if (!is.numeric(values) && !all(is.na(values))) {
    stray <- values[!is.na(values) & !is_number(values)]
    fault <- sprintf("%s, which is no number,", some_of(c(stray, values)[1]))
    refuse(fault, "Write NA for missing.")
  }
  if (any(is.infinite(values))) refuse("an infinite value", "Write NA to leave that sample out.")
  list(name = name, values = as.double(values))
}
