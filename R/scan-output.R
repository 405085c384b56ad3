# The folder that gets a result file for each trait.

# NULL, or the path of each of the `traits`' files, by its name.
output_paths <- function(output, traits) {
  if (is.null(output)) {
    return(NULL)
  }
  check_string(output)
  dir.create(output, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(output) || file.access(output, 2) != 0) {
    abort(
      sprintf("The output \"%s\" is not a folder that can be written to.", output),
      "Choose another path."
    )
  }
  folder <- normalizePath(output, winslash = "/")
  stats::setNames(file.path(folder, paste0(file_stems(traits), ".tsv")), traits)
}

# Names that are safe and distinct on every file system, where letter case may not count. A name
# that had to be cut, or is like another, ends in a digest of the whole.
file_stems <- function(names) {
  names <- enc2utf8(names)
  stems <- vapply(names, escaped_name, "", USE.NAMES = FALSE)
  is_doubtful <- nchar(stems) > 150 | tolower(stems) %in% tolower(stems)[duplicated(tolower(stems))]
  digests <- sprintf("~%08x", as.integer(cell_checksums(names)))
  paste0(substr(stems, 1, 150), ifelse(is_doubtful, digests, ""))
}

# Windows keeps some names for devices, and a first dot or dash has a meaning to a shell.
escaped_name <- function(name) {
  bytes <- charToRaw(name)
  is_safe <- bytes %in% charToRaw(paste(c(letters, LETTERS, 0:9, "._-"), collapse = ""))
  reserved <- "^([.-]|(con|prn|aux|nul|(com|lpt)[0-9])($|[.]))"
  is_safe[1] <- is_safe[1] && !grepl(reserved, name, ignore.case = TRUE)
  written <- ifelse(is_safe, rawToChar(bytes, TRUE), sprintf("%%%02X", as.integer(bytes)))
  paste(written, collapse = "")
}

# `paths` are those of the traits that were left out.
warn_of_stale_files <- function(paths) {
  stale <- paths[file.exists(as.character(paths))]
  if (length(stale) > 0) {
    warn(
      sprintf("These files are from an earlier scan: %s.", some_of(basename(stale), 10)),
      "Their traits were left out of this one."
    )
  }
}

# Writes each trait's rows of a `result` that is held whole.
write_traits <- function(result, paths) {
  for (trait in names(paths)) {
    rows <- if (is.null(result[["trait"]])) result else result[result$trait == trait, ]
    rv_write(structure(rows, row.names = c(NA, -nrow(rows))), paths[[trait]])
  }
  paths
}
