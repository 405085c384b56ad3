# Text files, however they were saved.

# The lines of a plain or compressed file, without their ends.
read_text_lines <- function(path) {
  source <- local_file(path)
  if (is_gzip(source)) {
    copy <- tempfile("rarescore-text-")
    on.exit(unlink(copy))
    with_input_errors(io_decompress_text(source, copy))
    source <- copy
  }
  lines <- readLines(source, warn = FALSE, encoding = "UTF-8")
  replace(lines, seq_len(min(length(lines), 1)), sub("^\ufeff", "", lines[1]))
}
