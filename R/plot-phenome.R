# The plots of a result with many traits: a panel for each test. There may be tens of millions of
# p-values, so only those that can be told apart are drawn.

sets_per_trait <- 10
most_named_traits <- 60
overlay_colours <- c("#D55E00", "#009E73", "#CC79A7", "#E69F00")

# Traits along the x axis, each with its best sets and all its hits. `traits` gives their order.
phenome_plot <- function(rows, traits, alpha, top, mid_p) {
  pooled <- pool_traits(rows)
  tests <- levels(pooled$test)
  thresholds <- alpha / effective_counts(pooled, alpha)
  best <- top_rows(rows, max(top, sets_per_trait))
  leading <- best[data.table::rowid(best$test) <= sets_per_trait, , drop = FALSE]
  points <- rbind(leading, top_pairs(best, top), significant_rows(pooled, thresholds))
  points$test <- factor(points$test_name, tests)
  points <- points[!duplicated(row_keys(points, c("trait", "set", "test"))), , drop = FALSE]
  points <- with_heights(points[order(points$test, -points$log10_p), , drop = FALSE])
  points$position <- match(points$trait, traits)
  is_named <- length(traits) <= most_named_traits
  block_size <- if (is_named) 1 else pretty(c(0, length(traits)), 15)[2]
  points$shade <- ifelse(ceiling(points$position / block_size) %% 2 == 1, "odd", "even")
  points$shade[is_significant(points, thresholds)] <- "significant"
  labelled <- top_pairs(points, top)
  labels <- sprintf(
    "%s (%s)", shorten(as.character(labelled$set)), shorten(as.character(labelled$trait))
  )

  skyline(points, thresholds, label_layer(labelled, labels), mid_p, if (is_named) 1.7 else 1.1) +
    if (is_named) named_trait_axis(traits) else numbered_trait_axis(traits)
}

named_trait_axis <- function(traits) {
  list(
    ggplot2::scale_x_continuous(
      NULL,
      breaks = seq_along(traits), labels = shorten(as.character(traits)),
      limits = c(0.5, length(traits) + 0.5), expand = ggplot2::expansion()
    ),
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5))
  )
}

numbered_trait_axis <- function(traits) {
  ggplot2::scale_x_continuous(
    "Trait, in the order of the table",
    breaks = pmax(pretty(seq_along(traits)), 1), labels = with_commas,
    limits = c(1, length(traits)), expand = ggplot2::expansion(mult = 0.015)
  )
}

# Each test's p-values of all traits together. One inflated trait in a thousand would be lost among
# them, so the most unusual are drawn again on their own.
pooled_qq_plot <- function(rows, alpha, mid_p) {
  pooled <- pool_traits(rows)
  tests <- test_table(rows, alpha, mid_p)
  tests$unusual <- has_unusual_inflation(tests, alpha)
  traits <- utils::head(unique(most_unusual(tests)$trait), length(overlay_colours))
  is_discrete <- tapply(is.na(tests$inflation), in_order(tests$test), mean) > 0.5
  points <- thinned_qq_points(pooled, split(seq_len(nrow(rows)), pooled$test))
  plot <- qq_panels(points, c(is_discrete), mid_p)
  if (length(traits) == 0) {
    return(plot)
  }
  own <- which(rows$trait %in% traits)
  curves <- thinned_qq_points(pooled, split(own, rows$test[own], drop = TRUE))
  curves$trait <- factor(curves$trait, traits)
  plot +
    ggplot2::geom_line(map_columns(y = "observed", colour = "trait"), curves, linewidth = 0.5) +
    ggplot2::scale_colour_manual("Unusual inflation", values = overlay_colours, labels = shorten)
}

# The QQ points of each group of row numbers: its 1,000 best, and then ranks 1% apart.
thinned_qq_points <- function(rows, groups) {
  do.call(rbind, lapply(unname(groups), function(index) {
    n <- length(index)
    ranks <- unique(pmin(c(1:1000, round(1000 * 1.01^seq_len(max(log(n / 1000, 1.01), 0) + 1))), n))
    points <- rows[index[order(rows$log10_p[index])[ranks]], , drop = FALSE]
    with_null_quantiles(with_heights(points), rows$floor[index], ranks)
  }))
}
