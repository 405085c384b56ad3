manhattan_plot <- function(rows, alpha, top, mid_p) {
  axis <- genome_axis(rows)
  thresholds <- alpha / effective_counts(rows, alpha)
  rows$position <- axis$position
  rows$shade <- ifelse(axis$block %% 2 == 1, "odd", "even")
  rows$shade[is_significant(rows, thresholds)] <- "significant"
  size <- if (nrow(rows) > 2000 * nlevels(rows$test)) 1.1 else 1.7

  skyline(rows, thresholds, label_layer(top_rows(rows, top)), mid_p, size) +
    ggplot2::scale_x_continuous(
      breaks = axis$breaks, labels = axis$labels, expand = ggplot2::expansion(mult = 0.015),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(x = axis$title)
}

# A panel for each test, of rows that have a `position` and a `shade`. It lacks only an x axis.
skyline <- function(rows, thresholds, labels, mid_p, size) {
  lines <- data.frame(test = in_order(levels(rows$test)), y = -log10(thresholds))
  ggplot2::ggplot(rows, map_columns(x = "position", y = "observed")) +
    ggplot2::geom_hline(
      map_columns(yintercept = "y"), lines,
      colour = "grey45", linetype = "dashed", linewidth = 0.35
    ) +
    ggplot2::geom_point(map_columns(colour = "shade", shape = "kind"), size = size) +
    labels +
    ggplot2::facet_wrap("test", ncol = 1) +
    ggplot2::scale_y_continuous(limits = c(0, NA), expand = ggplot2::expansion(c(0.02, 0.18))) +
    ggplot2::scale_colour_manual(values = plot_colours, guide = "none") +
    bound_scale(rows) +
    ggplot2::labs(y = p_value_title(mid_p)) +
    plot_theme() +
    ggplot2::theme(axis.text.x = ggplot2::element_text(size = 7.5))
}

# 1, 2, ..., 22, X, Y, the mitochondrion, then any others.
sort_chromosomes <- function(names) {
  number <- as.numeric(ifelse(grepl("^[0-9]+$", names), names, NA))
  named <- match(toupper(names), c("X", "Y", "XY", "M", "MT"))
  names[order(number, named, names, method = "radix")]
}

# Each row's position along the x axis and its block (a chromosome), with the axis's annotation.
genome_axis <- function(rows) {
  chrom <- sub("^chr", "", as.character(column_or(rows, "chrom", NA)), ignore.case = TRUE)
  start <- as.numeric(column_or(rows, "start", NA))
  end <- as.numeric(column_or(rows, "end", NA))
  middle <- ifelse(is.na(end), start, (start + end) / 2)
  placed <- !is.na(chrom) & !is.na(middle)
  if (!any(placed)) {
    index <- match(rows$set, unique(rows$set))
    breaks <- unique(pmax(round(pretty(index)), 1))
    return(single_block_axis(index, breaks, "Set, in the order of the table"))
  }
  if (all(placed) && length(unique(chrom)) == 1) {
    title <- sprintf("Position on chromosome %s (Mb)", chrom[1])
    return(single_block_axis(middle / 1e6, ggplot2::waiver(), title))
  }
  chrom <- factor(chrom, sort_chromosomes(unique(chrom[placed])))
  chrom[!placed] <- NA
  offset <- middle - stats::ave(middle, chrom, FUN = min)
  genome <- max(sum(tapply(offset, chrom, max)), 1)
  if (!all(placed)) {
    index <- match(rows$set[!placed], unique(rows$set[!placed]))
    offset[!placed] <- (index - 1) / max(index) * genome * max(mean(!placed), 0.02)
    levels(chrom) <- c(levels(chrom), "?")
    chrom[!placed] <- "?"
  }
  chromosome_axis(chrom, offset, genome)
}

single_block_axis <- function(position, breaks, title) {
  list(position = position, block = 1, breaks = breaks, labels = ggplot2::waiver(), title = title)
}

chromosome_axis <- function(chrom, offset, genome) {
  spans <- as.vector(tapply(offset, chrom, max))
  # Even the shortest chromosome gets room for its name.
  widths <- pmax(spans + 0.008 * genome, 0.036 * genome)
  starts <- cumsum(widths) - (widths + spans) / 2
  block <- as.integer(chrom)
  list(
    position = starts[block] + offset, block = block,
    breaks = starts + spans / 2, labels = levels(chrom), title = "Chromosome"
  )
}
