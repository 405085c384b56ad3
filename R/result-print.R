#' Print test results
#'
#' Prints the main columns of a result within the width of the console, and names the others. A
#' long table is cut to the rows with the smallest p-values of each trait. A p-value that is only an
#' upper bound is marked with `<`. Use [as.data.frame()] to see everything.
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
  shown <- table[printed_rows(table, n), , drop = FALSE]
  # Someone who has picked columns wants to see those.
  is_whole <- all(c("set", "test", "statistic", "p_value", "log10_p", "status") %in% names(x))
  printed <- print_columns(shown, if (is_whole) telling_columns(shown) else names(x))

  if (nrow(shown) < nrow(x)) print_wrapped(cut_notice(shown))
  others <- setdiff(names(x), printed)
  if (length(others) > 0) print_wrapped(paste("Other columns:", toString(others)))
  invisible(x)
}

result_heading <- function(x) {
  count_distinct <- function(name) {
    if (name %in% names(x)) count_of(sum(!is.na(unique(x[[name]]))), name)
  }
  counts <- c(count_of(nrow(x), "row"), unlist(lapply(c("trait", "set", "test"), count_distinct)))
  paste("Rare-variant association results:", toString(counts))
}

# Components come last, or those of the best set would fill the screen.
printed_rows <- function(x, n) {
  if (nrow(x) <= n) {
    return(seq_len(nrow(x)))
  }
  ranked <- order(is_component(x), result_log10_p(x))
  traits <- column_or(x, "trait", NA)
  trait <- match(traits, unique(traits))[ranked]
  # The traits take turns, or the strongest would hide the others.
  chosen <- order(stats::ave(trait, trait, FUN = seq_along))[seq_len(n)]
  ranked[chosen[order(trait[chosen])]]
}

cut_notice <- function(shown) {
  rows <- count_of(nrow(shown), "row")
  which <- if (all(is.na(result_log10_p(shown)))) "the first %s" else "the top %s by p-value"
  if (has_several_traits(shown)) which <- paste0(which, ", shared among the traits")
  sprintf("Showing %s; print(x, n = Inf) shows all.", sprintf(which, rows))
}
