# Small text files for the tests of tables and results.

encoded_file <- function(text, encoding, name = "text.txt", frame = parent.frame()) {
  write_bytes(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], local_path(name, frame))
}

# What these cells become as a column of a file.
column_of <- function(cells, separator = "\t") {
  text <- paste0(c("IID", seq_along(cells)), separator, c("x", cells), "\n", collapse = "")
  read_table_file(encoded_file(text, "UTF-8"))$x
}

round_trip <- function(result, name = "hits.tsv") {
  path <- local_path(name)
  rv_write(result, path)
  rv_read(path)
}
