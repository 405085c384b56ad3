# Labels that keep clear of each other. The room that a label takes is known only on the device, so
# they are placed at drawing time. Lengths are in millimetres.

# A layer that names the sets in `rows`. Earlier rows get the better places.
label_layer <- function(rows, labels = shorten(as.character(rows$set))) {
  geom <- ggplot2::ggproto("GeomSetLabel", ggplot2::Geom,
    required_aes = c("x", "y", "label"),
    draw_panel = function(data, panel_params, coord) {
      points <- coord$transform(data, panel_params)
      grid::delayGrob(label_grob(points), list(label_grob = label_grob, points = points))
    }
  )
  rows$label <- labels
  ggplot2::layer(
    geom = geom, stat = "identity", position = "identity", data = rows,
    mapping = map_columns(label = "label"), show.legend = FALSE
  )
}

label_grob <- function(points) {
  style <- grid::gpar(fontsize = 8, fontface = "italic", col = "grey10")
  width_of <- function(label) {
    grid::convertWidth(grid::grobWidth(grid::textGrob(label, gp = style)), "mm", valueOnly = TRUE)
  }
  whole <- grid::unit(1, "npc")
  panel <- c(grid::convertWidth(whole, "mm", TRUE), grid::convertHeight(whole, "mm", TRUE))
  points <- points[which(pmin(points$x, points$y) >= 0 & pmax(points$x, points$y) <= 1), ]
  x <- points$x * panel[1]
  y <- points$y * panel[2]
  places <- place_labels(x, y, vapply(points$label, width_of, 0) + 1, height = 3.2, panel)
  shown <- !is.na(places$x)
  if (!any(shown)) {
    return(grid::nullGrob())
  }
  places <- places[shown, ]
  grid::grobTree(
    leader_grob(x[shown], y[shown], places),
    # A backing keeps the threshold and the grid lines from striking through the text.
    grid::rectGrob(
      places$x, places$y, places$width - 0.6, places$height - 0.6,
      default.units = "mm", gp = grid::gpar(col = NA, fill = "#FFFFFFCC")
    ),
    grid::textGrob(points$label[shown], places$x, places$y, default.units = "mm", gp = style)
  )
}

# Lines from the points to the nearest edges of their labels, for the labels that had to move away.
leader_grob <- function(x, y, places) {
  edge_x <- pmin(pmax(x, places$x - places$width / 2), places$x + places$width / 2)
  edge_y <- pmin(pmax(y, places$y - places$height / 2), places$y + places$height / 2)
  far <- sqrt((edge_x - x)^2 + (edge_y - y)^2) > 2
  if (!any(far)) {
    return(grid::nullGrob())
  }
  grid::segmentsGrob(
    x[far], y[far], edge_x[far], edge_y[far],
    default.units = "mm", gp = grid::gpar(col = "grey55", lwd = 0.6)
  )
}

# The box of each label: the nearest to its point that is inside the panel and covers no labelled
# point and no earlier label. Its centre is NA where there is none.
place_labels <- function(x, y, widths, height, panel) {
  n <- length(x)
  taken <- data.frame(x = c(x, rep(NA, n)), y = c(y, rep(NA, n)))
  taken$width <- c(rep(2, n), widths)
  taken$height <- rep(c(2, height), each = n)
  for (i in seq_len(n)) {
    places <- candidate_places(x[i], y[i], widths[i], height, panel)
    clashes <-
      abs(outer(taken$x, places$x, "-")) < (taken$width + widths[i]) / 2 &
      abs(outer(taken$y, places$y, "-")) < (taken$height + height) / 2
    first_free <- match(0, colSums(clashes, na.rm = TRUE))
    taken[n + i, c("x", "y")] <- c(places$x[first_free], places$y[first_free])
  }
  taken[n + seq_len(n), ]
}

# Centres to try, best first: just above the point, beside it, then further up and further out.
# Below comes last, since that is where the other points are.
candidate_places <- function(x, y, width, height, panel) {
  steps <- expand.grid(across = c(0, 1, -1, 2, -2, 3, -3), up = -4:8)
  dx <- steps$across * (width / 2 + 1.2)
  dy <- steps$up * (height + 0.1)
  cost <- sqrt((dx / 2)^2 + ifelse(dy < 0, 4 * dy, dy)^2)
  places <- data.frame(x = pmin(pmax(x + dx, width / 2), panel[1] - width / 2), y = y + dy)
  places <- places[order(cost), ]
  places[places$y >= height / 2 & places$y <= panel[2] - height / 2 & width <= panel[1], ]
}
