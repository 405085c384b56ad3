# Small things that base R lacks, and the packages in Suggests.

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value

# A factor whose levels come in the order of their first appearance.
in_order <- function(values) factor(values, unique(values))

is_s4 <- function(x, class) isS4(x) && methods::is(x, class)

need_package <- function(package, purpose, installer = "install.packages") {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(
      sprintf("The package %s is needed for %s.", package, purpose),
      sprintf("Install it with %s(\"%s\").", installer, package)
    )
  }
}

need_bioconductor <- function(package, purpose) {
  need_package(package, purpose, "BiocManager::install")
}
