#' @keywords internal
#' @useDynLib rarescore, .registration = TRUE
#' @importFrom Rcpp evalCpp
"_PACKAGE"
