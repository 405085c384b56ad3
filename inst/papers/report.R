# What the papers' vignettes share: the published cells beside ours, and plots of both.

library(ggplot2)

# The published cells of a paper with our `rate`, and their gap `z` in standard errors of the
# difference. `digits` is how many the paper prints, which adds an error of rounding. Where
# `over_alpha`, a function of the cells, is true, it prints the rate divided by the level.
beside_published <- function(paper, ours, digits = function(cells) 3, over_alpha = NULL) {
  cells <- utils::read.csv(papers_file("published", paste0(paper, ".csv")))
  cells$job <- paste(cells$table, cells$setting)
  key <- function(rows) paste(rows$job, rows$alpha, rows$test)
  absent <- setdiff(key(cells), key(ours))
  if (length(absent) > 0) stop("There is no result for the cell ", absent[1], ".")
  ours <- ours[match(key(cells), key(ours)), ]
  unit <- if (is.null(over_alpha)) 1 else ifelse(over_alpha(cells), cells$alpha, 1)
  cells$published <- cells$value * unit
  cells$rate <- ours$rate
  cells$ours <- ours$rate / unit
  cells$our_replicates <- ours$replicates
  cells$fitted <- if (is.null(ours$fitted)) FALSE else ours$fitted
  cells$z <- standardised_gap(
    cells$rate, ours$replicates, cells$published, cells$replicates, unit * 10^-digits(cells)
  )
  cells$table <- in_order(cells$table)
  cells
}

standardised_gap <- function(ours, our_count, theirs, their_count, step) {
  pooled <- (ours * our_count + theirs * their_count) / (our_count + their_count)
  (ours - theirs) / sqrt(pooled * (1 - pooled) * (1 / our_count + 1 / their_count) + step^2 / 12)
}

# A test with a star in its name is another reading of the one without. This puts it in its place.
with_other_readings <- function(ours) {
  ours <- ours[order(!grepl("*", ours$test, fixed = TRUE)), ]
  ours$test <- sub("*", "", ours$test, fixed = TRUE)
  ours[!duplicated(ours[c("job", "alpha", "test")]), ]
}

in_order <- function(values) factor(values, unique(values))

agrees <- function(cells) abs(cells$z) <= 3

# A cell that fixed an effect size is no evidence, and is not counted.
agreement <- function(cells) {
  counted <- agrees(cells)[!cells$fitted]
  sprintf(
    "%s of %s cells (%.1f%%)", format(sum(counted), big.mark = ","),
    format(length(counted), big.mark = ","), 100 * mean(counted)
  )
}

agreement_table <- function(cells) {
  cells <- cells[!cells$fitted, ]
  counts <- function(values) {
    paste(format(unique(values), big.mark = ",", scientific = FALSE, trim = TRUE), collapse = " / ")
  }
  rows <- lapply(split(cells, cells$table, drop = TRUE), function(own) {
    data.frame(
      own$table[1], nrow(own), sum(agrees(own)), counts(own$replicates), counts(own$our_replicates)
    )
  })
  knitr::kable(
    do.call(rbind, rows),
    row.names = FALSE, align = "lrrrr",
    col.names = c("Table", "Cells", "Agree", "Published replicates", "Ours")
  )
}

# The tests with the most cells that do not agree.
misses_table <- function(cells, least = 3) {
  cells <- cells[!cells$fitted, ]
  missed <- cells[!agrees(cells), ]
  rows <- do.call(rbind, lapply(split(missed, missed$test), function(own) {
    data.frame(
      own$test[1], missed = nrow(own), sum(cells$test == own$test[1]), sum(own$z > 0),
      toString(unique(own$table))
    )
  }))
  rows <- rows[rows$missed >= least, ]
  knitr::kable(
    rows[order(-rows$missed), ],
    row.names = FALSE, col.names = c("Test", "Misses", "Of", "Ours higher", "Tables")
  )
}

blue <- "#27496D"
orange <- "#D55E00"

paper_theme <- function() {
  theme_bw(base_size = 10) +
    theme(
      panel.grid.minor = element_blank(), strip.background = element_blank(),
      legend.position = "bottom", legend.title = element_blank(), legend.margin = margin()
    )
}

# Published figures as rings and ours as dots, along `x`, which like `facets` is made of the cells'
# columns. Stand-in data are not expected to agree, so `marks_misses` can be turned off.
plot_cells <- function(cells, x, facets, ..., marks_misses = TRUE) {
  kinds <- c("published", "ours", "ours, over 3 standard errors away")
  cells$kind <- kinds[2 + (marks_misses & !agrees(cells))]
  cells$test <- in_order(cells$test)
  both <- rbind(
    transform(cells, y = cells$value, kind = kinds[1]), transform(cells, y = cells$ours)
  )
  both$kind <- factor(both$kind, kinds)
  ggplot(both, aes({{ x }}, .data$y, shape = .data$kind, colour = .data$kind, size = .data$kind)) +
    geom_point() +
    facet_wrap(facets, ...) +
    scale_shape_manual(values = c(1, 16, 17)) +
    scale_colour_manual(values = c("grey35", blue, orange)) +
    scale_size_manual(values = c(2.3, 1.1, 1.6)) +
    paper_theme()
}

upright_labels <- function() theme(axis.text.x = element_text(angle = 90, hjust = 1, vjust = 0.5))

minus_log10 <- function(prefix) bquote(.(prefix) ~ -log[10](italic(p)))

# Sets a paper's vignette up, and returns our results for it.
start_vignette <- function(paper, recompute) {
  knitr::opts_chunk$set(echo = FALSE, fig.width = 7, fig.height = 4.5, dpi = 96)
  if (recompute) run_jobs(paper_jobs(paper)) else read_stored(paper)
}

how_to_recompute <- function(paper) {
  sprintf(
    paste(
      "Our side is stored, and comes from `inst/papers/%s.R`. Rendering this page with",
      "`params = list(recompute = TRUE)` computes it anew."
    ),
    paper
  )
}
