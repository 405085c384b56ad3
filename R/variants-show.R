#' Print and plot the variants of a set
#'
#' Both show the variants with the largest contributions. The plot's left panel has each variant's
#' contribution. Its right panel has the set's p-value without that variant, joined to a dashed line
#' at the p-value of the whole set: a point far to the left marks a variant on which the evidence
#' rests. A triangle marks a p-value that is only an upper bound.
#'
#' @param x An `rv_variants`, from [rv_variants()].
#' @param top A whole number from 1, the most variants to plot, or `Inf`.
#' @inheritParams print.rv_result
#' @param ... Must be empty for `plot()`, and is ignored by `print()`.
#' @return `plot()` returns a ggplot, and `print()` returns `x` invisibly.
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' variants <- rv_variants(
#'   rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), "GENE096",
#'   resamples = 9999, seed = 1
#' )
#' print(variants, n = 5)
#' plot(variants)
#' @export
plot.rv_variants <- function(x, top = 25, ...) {
  check_dots_empty(...)
  check_number(top, 1, Inf, whole = TRUE)
  if (!is_whole_variant_table(x)) {
    abort("`x` lacks rows or columns that the plot needs.", "Plot what rv_variants() returned.")
  }
  points <- variant_points(leading_variants(x, top))
  whole_set <- points[nrow(points), c("panel", "start")]

  ggplot2::ggplot(points, map_columns(y = "label", colour = "selected")) +
    ggplot2::geom_vline(
      map_columns(xintercept = "start"), whole_set,
      linetype = "dashed", colour = "grey45", linewidth = 0.35, na.rm = TRUE
    ) +
    ggplot2::geom_segment(map_columns(x = "start", xend = "value", yend = "label"), na.rm = TRUE) +
    ggplot2::geom_point(map_columns(x = "value", shape = "kind"), size = 2, na.rm = TRUE) +
    ggplot2::facet_wrap("panel", scales = "free_x", labeller = ggplot2::label_parsed) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::scale_colour_manual(
      name = NULL,
      values = c("TRUE" = plot_colours[["significant"]], "FALSE" = plot_colours[["odd"]]),
      breaks = c("TRUE", "FALSE"), labels = c("TRUE" = "selected", "FALSE" = "not selected")
    ) +
    bound_scale(points) +
    ggplot2::labs(
      x = NULL, y = if ("mac_cases" %in% names(x)) "Variant (case : control copies)" else "Variant",
      title = variants_heading(x),
      caption = if (nrow(x) > top) sprintf("The top %d of %d", top, nrow(x))
    ) +
    plot_theme() +
    ggplot2::theme(
      panel.spacing = grid::unit(6, "mm"), plot.title = ggplot2::element_text(size = 11),
      plot.title.position = "plot"
    )
}

#' @rdname plot.rv_variants
#' @method print rv_variants
#' @export
print.rv_variants <- function(x, n = NULL, ...) {
  n <- rows_to_print(n, x)
  if (!is_whole_variant_table(x)) {
    print(as.data.frame(x))
    return(invisible(x))
  }
  print_wrapped(variants_heading(x))
  shown <- leading_variants(x, n)
  shown$p_without <- format_p(shown$p_without, shown$status_without)
  shown$contribution <- sprintf("%.3f", shown$contribution)
  shown$z <- sprintf("%.2f", shown$z)
  counts <- if ("mac_cases" %in% names(x)) c("mac_cases", "mac_controls") else "mac"
  columns <- c("variant", counts, "z", "contribution", "selected", "p_without")
  print(shown[columns], row.names = FALSE)
  if (nrow(x) > n) print_wrapped(sprintf("Showing the top %d; print(x, n = Inf) shows all.", n))
  print_wrapped(paste("Other columns:", toString(setdiff(names(x), columns))))
  invisible(x)
}

# Not so once the user has picked columns, or bound the tables of several sets together.
is_whole_variant_table <- function(x) {
  needed <- c(
    "set", "variant", "mac", "z", "gamma", "contribution", "selected", "p_set", "status_set",
    "p_without", "status_without"
  )
  all(needed %in% names(x)) && length(unique(x$set)) == 1
}

leading_variants <- function(x, n) {
  take_rows(x, order(-x$contribution)[seq_len(min(n, nrow(x)))])
}

format_p <- function(p, status) format_bounded(log10(p), status == "upper_bound")

variants_heading <- function(x) {
  sprintf(
    "Set %s: aSPU p-value %s; %d of %s selected at power %s", some_of(x$set[1]),
    format_p(x$p_set[1], x$status_set[1]), sum(x$selected), count_of(nrow(x), "variant"),
    format(x$gamma[1])
  )
}

# A row for each variant in each panel. Its line runs from `start` to `value`.
variant_points <- function(shown) {
  labels <- shown$variant
  if ("mac_cases" %in% names(shown)) {
    labels <- sprintf("%s (%g : %g)", labels, round(shown$mac_cases), round(shown$mac_controls))
  }
  labels <- make.unique(labels, sep = " ")
  panels <- c("bold(Contribution)", "bold(\"Set without it,\") ~ -log[10](italic(p))")
  count <- nrow(shown)
  data.frame(
    label = factor(labels, rev(labels)), selected = as.character(shown$selected),
    panel = factor(rep(panels, each = count), panels),
    start = c(numeric(count), -log10(shown$p_set)),
    value = c(shown$contribution, -log10(shown$p_without)),
    kind = ifelse(c(logical(count), shown$status_without == "upper_bound"), "bound", "value")
  )
}
