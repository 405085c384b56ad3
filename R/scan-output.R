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

# Names that are safe and distinct on every file system, where letter case may not count.
file_stems <- function(names) {
  stems <- vapply(enc2utf8(names), function(name) {
    bytes <- charToRaw(name)
    is_safe <- bytes %in% charToRaw(paste(c(letters, LETTERS, 0:9, "._-"), collapse = ""))
    is_safe[1] <- is_safe[1] && !grepl("^([.-]|(con|prn|aux|nul|(com|lpt)[0-9])($|[.]))", tolower(name))
    letters <- ifelse(is_safe, rawToChar(bytes, TRUE), sprintf("%%%02X", as.integer(bytes)))
    substr(paste(letters, collapse = ""), 1, 150)
  }, "", USE.NAMES = FALSE)
  repeats <- data.table::rowidv(tolower(stems))
  paste0(stems, ifelse(repeats > 1, paste0("~", repeats), ""))
}

# Writes each trait's rows of a `result` that is held whole.
write_traits <- function(result, paths) {
  for (trait in names(paths)) {
    rows <- if (is.null(result[["trait"]])) result else result[result$trait == trait, ]
    rv_write(structure(rows, row.names = c(NA, -nrow(rows))), paths[[trait]])
  }
  paths
}
