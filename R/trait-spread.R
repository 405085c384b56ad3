# Checks that the residuals vary no more than their law allows, in any part of the study.
#
# A rare variant belongs to one ancestry or centre, so it is tested against that part's law. Hazards
# or odds that are not proportional, and extra zeros, make p-values too small in just this way.

# `variance` is each residual's under the law that the bootstrap draws from. `...` is the remedy.
check_spread <- function(design, residuals, variance, ...) {
  parts <- if (!is_repeat_fit(design)) covariate_ends(design$x[, -1, drop = FALSE])
  if (length(parts) == 0) {
    return(invisible())
  }
  excess <- residuals^2 - variance
  ratios <- vapply(parts, function(rows) 1 + sum(excess[rows]) / sum(variance[rows]), 0)
  z <- vapply(parts, function(rows) sum(excess[rows]) / sqrt(sum(excess[rows]^2)), 0)
  flawed <- which(ratios > 1.1 & z > stats::qnorm(0.001 / length(parts), lower.tail = FALSE))
  if (length(flawed) > 0) {
    worst <- flawed[which.max(z[flawed])]
    warn(
      sprintf(
        "The residuals of `%s` vary %.1f times as much as its model allows where %s.",
        design$trait_name, ratios[worst], names(parts)[worst]
      ),
      "P-values will be too small for sets whose carriers are among those samples.", ...
    )
  }
}

# The rows in the lowest and in the highest tenth of each covariate, or at each of its two values,
# and those at all the reference levels. Each part is named by the words that describe it.
covariate_ends <- function(x) {
  parts <- list()
  indicators <- integer()
  for (column in seq_len(ncol(x))) {
    values <- x[, column]
    is_indicator <- all(values == 0 | values == 1)
    if (is_indicator) indicators <- c(indicators, column)
    ends <- if (is_indicator) 0:1 else stats::quantile(values, c(0.1, 0.9), type = 1)
    states <- if (is_indicator) ends else paste(signif(ends, 3), c("or less", "or more"))
    parts[sprintf("`%s` is %s", colnames(x)[column], states)] <- list(
      which(values <= ends[1]), which(values >= ends[2])
    )
  }
  if (length(indicators) > 1) {
    parts[["the factors are at their first levels"]] <- which(rowSums(x[, indicators]) == 0)
  }
  parts
}
