#' Manhattan and QQ plots of a scan
#'
#' Draws one panel for each test, with all of that test's masks and cut-offs. Rows without a
#' p-value and rows of components are left out. A triangle marks a p-value that is only an upper
#' bound: the true point lies higher. With up to five traits, each has panels of its own.
#'
#' The Manhattan plot's dashed line is the threshold of [summary.rv_result()], and the sets above
#' it are highlighted. Labels are placed when the plot is drawn, so they keep clear of each other at
#' any size; one that finds no room is left off. Sets of unknown position come last, under "?". When
#' no position is known, the sets stand in the order of the table.
#'
#' The QQ plot sets each p-value against its median under the null hypothesis, within a pointwise
#' 95% band for independent sets. Both allow for the minimum achievable p-values in `map`: under the
#' null a p-value is its minimum with that probability, and otherwise uniform above it. An unknown
#' minimum counts as 0, which gives the usual plot, and with `mid_p` the minima are halved. The line
#' and band are computed exactly, with no random numbers.
#'
#' @section Many traits:
#' More than five traits are drawn as a phenome, with one panel for each test.
#'
#' The Manhattan plot has the traits along its x axis, in the order of the table, and names them
#' there if they are at most 60. Each shows its ten best sets and any further hits, a set at its
#' best mask and cut-off. The dashed line is the threshold over all traits of
#' [summary.rv_result()]. The `top` pairs of a set and a trait are labelled.
#'
#' The QQ plot pools the traits. It draws the 1,000 smallest p-values, and then ranks that are 1%
#' apart. Its band is too narrow if many traits are alike. Up to four traits with unusual inflation
#' are also drawn on their own, as lines.
#'
#' @param x An `rv_result`, from `rv_scan()`.
#' @param type A string: `"both"`, `"manhattan"` or `"qq"`.
#' @param alpha A number above 0 and at most 1: the family-wise error rate of each test.
#' @param top A whole number: how many of each test's best sets to label in the Manhattan plot.
#' @param mid_p `TRUE` or `FALSE`: whether to use mid-p-values, in the rows that have them.
#' @param ... Must be empty.
#' @param phenome `TRUE` or `FALSE`: whether to draw the traits together, as under "Many traits".
#'   `NULL` does so for more than five.
#' @return For one type, a ggplot, which can be changed with `+` or saved with
#'   [ggplot2::ggsave()]. `"both"` draws the two on the current device and returns them invisibly,
#'   as a list of `manhattan` and `qq`.
#' @examples
#' null <- rv_null(quant ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' hits <- rv_scan(
#'   rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"),
#'   tests = c("burden", "skat")
#' )
#' plot(hits)
#' plot(hits, "manhattan", top = 3) + ggplot2::ggtitle("The example study")
#' @export
plot.rv_result <- function(x, type = "both", alpha = 0.05, top = 5, mid_p = FALSE, ...,
                           phenome = NULL) {
  check_choice(type, c("both", "manhattan", "qq"))
  check_share(alpha)
  check_number(top, 0, Inf, whole = TRUE)
  check_flag(mid_p)
  check_dots_empty(...)

  if (is_phenome(x, phenome)) {
    rows <- tested_rows(test_rows(slim_result(x), mid_p, "x"))
    manhattan <- function() phenome_plot(rows, unique(x$trait[!is.na(x$test)]), alpha, top, mid_p)
    qq <- function() pooled_qq_plot(rows, alpha, mid_p)
  } else {
    rows <- with_heights(tested_rows(test_rows(x, mid_p)))
    manhattan <- function() manhattan_plot(rows, alpha, top, mid_p)
    qq <- function() qq_plot(rows, mid_p)
  }
  switch(type,
    manhattan = manhattan(),
    qq = qq(),
    both = draw_both(manhattan(), qq())
  )
}

tested_rows <- function(rows) {
  if (anyNA(rows$log10_p)) rows <- take_rows(rows, which(!is.na(rows$log10_p)))
  if (nrow(rows) == 0) {
    abort("There is no p-value to plot.", "The `status` column says why a set has none.")
  }
  if (any(tabulate(rows$test, nlevels(rows$test)) == 0)) rows$test <- droplevels(rows$test)
  rows
}

with_heights <- function(rows) {
  rows$observed <- -rows$log10_p
  rows$kind <- ifelse(is_bound(rows), "bound", "value")
  rows
}

draw_both <- function(manhattan, qq) {
  n_tests <- nlevels(qq$data$test)
  heights <- c(0.6 + n_tests, 1.6 * ceiling(n_tests / qq_columns))
  grid::grid.newpage()
  grid::pushViewport(grid::viewport(layout = grid::grid.layout(2, 1, heights = heights)))
  on.exit(grid::upViewport())
  print(manhattan, vp = grid::viewport(layout.pos.row = 1))
  print(qq + ggplot2::guides(shape = "none"), vp = grid::viewport(layout.pos.row = 2))
  invisible(list(manhattan = manhattan, qq = qq))
}
