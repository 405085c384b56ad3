# Paths, and the errors that name a file.

refuse_file <- function(path, fault, remedy) {
  abort(sprintf("The file \"%s\" %s.", path, fault), remedy)
}

# The absolute path of a readable file. No reader takes such a path for a URL or a command.
local_file <- function(path) {
  check_string(path)
  if (!file.exists(path)) {
    refuse_file(
      path, "does not exist",
      sprintf("Give the path of a local file; the working directory is \"%s\".", getwd())
    )
  }
  if (dir.exists(path)) refuse_file(path, "is a folder", "Give the path of a file in it.")
  if (file.access(path, 4) != 0) refuse_file(path, "cannot be read", "Check its permissions.")
  normalizePath(path, winslash = "/")
}

# Gives the errors of the C++ readers the class of the package's own.
with_input_errors <- function(code) {
  tryCatch(code, "C++Error" = function(condition) abort(conditionMessage(condition)))
}

# `write(draft)` writes a file beside `path`, which is then moved into place. It must say whether
# the file is whole: R does not report every failed write, as to a compressed file on a full disk.
write_atomically <- function(path, write) {
  refuse <- function(fault) refuse_file(path, paste("cannot be written:", fault), "Choose another.")
  if (dir.exists(path)) refuse("it is a folder")
  if (!dir.exists(dirname(path))) refuse("its folder does not exist")
  if (file.exists(path) && file.access(path, 2) != 0) refuse("it is read-only")
  # A link is followed, not replaced.
  target <- normalizePath(file.path(normalizePath(dirname(path)), basename(path)), mustWork = FALSE)
  draft <- draft_path(target)
  on.exit(unlink(draft))
  is_written <- function() {
    is_whole <- write(draft)
    if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
    is_whole && file.rename(draft, target)
  }
  if (!tryCatch(suppressWarnings(is_written()), error = function(condition) FALSE)) {
    refuse_file(
      path, "cannot be written",
      "Check the folder's permissions and free space, and that no program has the file open."
    )
  }
}

draft_path <- function(target) tempfile(".rarescore-", dirname(target))

write_lines <- function(lines, path, compress) {
  connection <- if (compress) gzfile(path, "wb") else file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

# How PLINK's genotypes start. They share the extension .bed with a file of regions.
bed_magic <- as.raw(c(0x6c, 0x1b, 0x01))
