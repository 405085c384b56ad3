qq_columns <- 4

qq_plot <- function(rows) {
  points <- do.call(rbind, lapply(split(rows, rows$test), qq_points))
  # A band needs two points.
  band <- points[points$test %in% points$test[duplicated(points$test)], , drop = FALSE]

  ggplot2::ggplot(points, map_columns(x = "expected")) +
    ggplot2::geom_ribbon(map_columns(ymin = "lower", ymax = "upper"), band, fill = "grey88") +
    ggplot2::geom_abline(intercept = 0, slope = 1, colour = "grey45", linewidth = 0.35) +
    ggplot2::geom_point(
      map_columns(y = "observed", shape = "kind"),
      colour = plot_colours[["odd"]], size = 1.4
    ) +
    ggplot2::facet_wrap("test", ncol = qq_columns) +
    ggplot2::scale_x_continuous(limits = c(0, NA)) +
    ggplot2::scale_y_continuous(limits = c(0, NA)) +
    bound_scale(rows) +
    ggplot2::labs(
      x = quote("Expected" ~ -log[10](italic(p))), y = quote("Observed" ~ -log[10](italic(p)))
    ) +
    plot_theme() +
    ggplot2::theme(aspect.ratio = 1, panel.spacing = grid::unit(4, "mm"))
}

# One test's rows, best first, with the null median and 95% range of each rank as -log10(p).
qq_points <- function(rows) {
  rows <- rows[order(rows$log10_p), , drop = FALSE]
  rank <- seq_len(nrow(rows))
  null_quantile <- function(level) -log10(stats::qbeta(level, rank, rev(rank)))
  rows$expected <- null_quantile(0.5)
  rows$lower <- null_quantile(0.975)
  rows$upper <- null_quantile(0.025)
  rows
}
