# A path in the folder of public data that may sit beside the checkout. Skips the test without it.
shared_data <- function(...) {
  root <- Sys.getenv("RARESCORE_SHARED", file.path("..", "..", "..", "shared"))
  path <- file.path(root, "data", ...)
  testthat::skip_if_not(all(file.exists(path)), "the public data are not beside the checkout")
  path
}
