# The look that the plots share. ggplot2 is slow to load, so nothing here runs before a plot does.

plot_colours <- c(odd = "#27496D", even = "#8FB1CF", significant = "#D55E00")

# aes() from column names, since the `.data` pronoun would have to be imported.
map_columns <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

plot_theme <- function() {
  ggplot2::theme_classic(base_size = 11) +
    ggplot2::theme(
      axis.line = ggplot2::element_line(colour = "grey30", linewidth = 0.3),
      axis.ticks = ggplot2::element_line(colour = "grey30", linewidth = 0.3),
      panel.grid.major.y = ggplot2::element_line(colour = "grey93", linewidth = 0.3),
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(face = "bold", hjust = 0, size = 10),
      legend.position = "bottom",
      legend.margin = ggplot2::margin()
    )
}

# The legend appears only when there is a bound to explain.
bound_scale <- function(rows) {
  ggplot2::scale_shape_manual(
    name = NULL, values = c(value = 16, bound = 17), limits = c("value", "bound"),
    breaks = "bound", labels = "p-value is an upper bound",
    guide = if (any(rows$kind == "bound")) "legend" else "none"
  )
}

p_value_title <- function(mid_p, prefix = NULL) {
  title <- if (mid_p) quote(-log[10]("mid-" * italic(p))) else quote(-log[10](italic(p)))
  if (is.null(prefix)) title else call("~", prefix, title)
}
