qq_columns <- 4

qq_plot <- function(rows, mid_p) {
  points <- do.call(rbind, lapply(split(rows, rows$test), qq_points))
  is_discrete <- vapply(split(rows, rows$test), function(own) discreteness(own, mid_p)$decides, NA)
  qq_panels(points, is_discrete, mid_p)
}

# `is_discrete` is named by test.
qq_panels <- function(points, is_discrete, mid_p) {
  # A band needs two points. Ranks that share a median go worst first, or its edge would zigzag.
  band <- points[rev(which(points$test %in% points$test[duplicated(points$test)])), , drop = FALSE]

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
    bound_scale(points) +
    ggplot2::labs(x = p_value_title(mid_p, "Expected"), y = p_value_title(mid_p, "Observed")) +
    discrete_caption(is_discrete) +
    plot_theme() +
    ggplot2::theme(aspect.ratio = 1, panel.spacing = grid::unit(4, "mm"))
}

# Without it, points far below the line would pass for deflation. NULL adds nothing to a plot.
discrete_caption <- function(is_discrete) {
  if (any(is_discrete)) {
    tests <- if (all(is_discrete)) "" else paste(" of", some_of(names(which(is_discrete))))
    ggplot2::labs(caption = sprintf(
      "Many p-values%s are discrete:\nsteps and points below the line do not show deflation.", tests
    ))
  }
}

qq_points <- function(rows) {
  with_null_quantiles(rows[order(rows$log10_p), , drop = FALSE], rows$floor, seq_len(nrow(rows)))
}

# Rows that have these ranks among p-values with these floors, with the null median and 95% range of
# each rank as -log10(p).
with_null_quantiles <- function(rows, floors, ranks) {
  floors <- sort(floors)
  null_quantile <- function(level) -log10(order_statistic_quantiles(floors, level, ranks))
  rows$expected <- null_quantile(0.5)
  rows$lower <- null_quantile(0.975)
  rows$upper <- null_quantile(0.025)
  rows
}

# A quantile of the smallest, second smallest, ... of independent null p-values with these floors.
#
# A p-value is at most t with probability t once t has reached its floor, and never before. So while
# t lies between the j-th floor and the next, the k-th smallest has the distribution function of the
# k-th of j uniforms. Bisection finds the first j at which that reaches `level`.
order_statistic_quantiles <- function(floors, level, rank = seq_along(floors)) {
  floors <- sort(floors)
  next_floors <- c(floors[-1], 1)
  low <- rank
  high <- rep(length(floors), length(rank))
  while (any(low < high)) {
    middle <- (low + high) %/% 2
    reached <- stats::pbeta(next_floors[middle], rank, middle - rank + 1) >= level
    high[reached] <- middle[reached]
    low[!reached] <- middle[!reached] + 1
  }
  pmax(floors[low], stats::qbeta(level, rank, low - rank + 1))
}
