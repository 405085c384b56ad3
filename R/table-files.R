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
