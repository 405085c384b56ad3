# Small text files for the tests of tables and results.

encoded_file <- function(text, encoding, name = "text.txt") {
  path <- file.path(withr::local_tempdir(.local_envir = parent.frame()), name)
  connection <- if (endsWith(name, ".gz")) gzfile(path, "wb") else file(path, "wb")
  writeBin(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], connection)
  close(connection)
  path
}

# What these cells become as a column of a file.
column_of <- function(cells, separator = "\t") {
  text <- paste0(c("IID", seq_along(cells)), separator, c("x", cells), "\n", collapse = "")
  read_table_file(encoded_file(text, "UTF-8"))$x
}

round_trip <- function(result, name = "hits.tsv") {
  path <- file.path(withr::local_tempdir(), name)
  rv_write(result, path)
  rv_read(path)
}
