#' @keywords internal
#' @useDynLib rarescore, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom stats coef fitted nobs residuals
"_PACKAGE"
