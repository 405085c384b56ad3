#' Print test results
#'
#' Prints the main columns of a result within the width of the console, and names the others. A
#' long table is cut to the rows with the smallest p-values of each trait. With more than five
#' traits, the strongest come first. A p-value that is only an upper bound is marked with `<`. Use
#' [as.data.frame()] to see everything.
#'
#' @param x An `rv_result`, from `rv_test()` or `rv_scan()`.
#' @param n A whole number, the most rows to print, or `Inf`. `NULL` prints a table of up to 20
#'   rows whole, and 10 rows of a longer one.
#' @param ... Ignored.
#' @return `x`, invisibly.
#' @seealso [summary.rv_result()], [plot.rv_result()]
#' @examples
#' null <- rv_null(quant ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' hits <- rv_scan(rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), tests = "skat")
#' hits
#' print(hits[c("set", "n_carriers", "p_value")], n = 3)
#' @method print rv_result
#' @export
print.rv_result <- function(x, n = NULL, ...) {
  n <- rows_to_print(n, x)
  print_wrapped(result_heading(x))
  if (nrow(x) == 0 || ncol(x) == 0) {
    return(invisible(x))
  }
  table <- as.data.frame(x)
  is_many <- has_many_traits(x)
  shown <- table[printed_rows(table, n, is_many), , drop = FALSE]
  # Someone who has picked columns wants to see those.
  is_whole <- all(c("set", "test", "statistic", "p_value", "log10_p", "status") %in% names(x))
  printed <- print_columns(shown, if (is_whole) telling_columns(shown) else names(x))

  if (nrow(shown) < nrow(x)) print_wrapped(cut_notice(shown, is_many))
  others <- setdiff(names(x), printed)
  if (length(others) > 0) print_wrapped(paste("Other columns:", toString(others)))
  invisible(x)
}

result_heading <- function(x) {
  count_column <- function(name) {
    if (name %in% names(x)) count_of(sum(!is.na(unique(x[[name]]))), name)
  }
  counts <- c(count_of(nrow(x), "row"), unlist(lapply(c("trait", "set", "test"), count_column)))
  paste("Rare-variant association results:", toString(counts))
}

# Components come last, or those of the best set would fill the screen.
printed_rows <- function(x, n, is_many = FALSE) {
  if (nrow(x) <= n) {
    return(seq_len(nrow(x)))
  }
  ranked <- order(is_component(x), result_log10_p(x))
  trait <- codes_in_order(column_or(x, "trait", NA))[ranked]
  # The traits take turns, or the strongest would hide the others.
  chosen <- order(data.table::rowid(trait))[seq_len(n)]
  ranked[chosen[order(if (is_many) chosen else trait[chosen])]]
}

cut_notice <- function(shown, is_many = FALSE) {
  rows <- count_of(nrow(shown), "row")
  if (is_many && !anyDuplicated(shown$trait) && !all(is.na(result_log10_p(shown)))) {
    return(sprintf(
      "Showing the best row of each of the top %s; summary(x) covers them all.",
      count_of(nrow(shown), "trait")
    ))
  }
  which <- if (all(is.na(result_log10_p(shown)))) "the first %s" else "the top %s by p-value"
  if (has_several_traits(shown)) which <- paste0(which, ", shared among the traits")
  sprintf("Showing %s; print(x, n = Inf) shows all.", sprintf(which, rows))
}
