# Lets the data choose the terms of a residual variance, one at a time.
#
# Each covariate cuts the samples into cells, and a term has a value for each cell. It is one level
# of a factor, or a line, a parabola or a range of a number. Ranges find the ancestries that lie as
# clusters along a principal component, in whatever order.

# The fewest samples that get a variance of their own.
least_group <- 20

# What the best term must reach: a chance, after allowing for all that were tried, and a change in
# the log variance. The first term decides whether the variance is constant, and is held to most. A
# change of 0.05 makes the size at 0.01 about 1.2 for variants that are private to those samples.
term_chances <- c(first = 0.002, of_new_covariate = 0.02, of_same_covariate = 0.1)
term_sizes <- c(first = 0.05, later = 0.02)
most_variance_terms <- 25

# A candidate has a covariate's `name`, each row's `cell`, the cells' `counts`, the `shapes` of its
# terms with a row for each cell, the number of `tries` that each stands for, and the start of a
# `recipe` for variance_term().
variance_candidates <- function(x) {
  candidates <- list()
  indicators <- list(columns = integer(), level = integer(nrow(x)))
  none <- indicators
  for (column in seq_len(ncol(x))[-1]) {
    values <- x[, column]
    ones <- indicated_rows(values)
    if (is.null(ones)) {
      candidates <- c(candidates, list(number_candidate(values, column, colnames(x)[column])))
      next
    }
    # A factor's columns follow one another, and share no sample.
    if (any(indicators$level[ones] > 0)) {
      candidates <- c(candidates, list(factor_candidate(indicators, colnames(x))))
      indicators <- none
    }
    indicators$columns <- c(indicators$columns, column)
    indicators$level[ones] <- length(indicators$columns)
  }
  Filter(length, c(candidates, list(factor_candidate(indicators, colnames(x)))))
}

# The rows that are 1, or NULL unless all others are 0.
indicated_rows <- function(values) {
  rows <- if (values[1] %in% 0:1) which(values != 0)
  if (all(values[rows] == 1)) rows
}

factor_candidate <- function(indicators, names) {
  counts <- tabulate(indicators$level + 1L, length(indicators$columns) + 1)
  levels <- which(are_groups(counts, sum(counts)))
  if (length(levels) > 0) {
    list(
      name = factor_name(names[indicators$columns]), cell = indicators$level + 1L,
      counts = counts, shapes = diag(length(counts))[, levels, drop = FALSE],
      tries = max(length(levels) - 1, 1), recipe = indicators["columns"]
    )
  }
}

are_groups <- function(counts, n) pmin(counts, n - counts) >= least_group

# A design keeps only the names of a factor's columns, such as "centreB" and "centreC".
factor_name <- function(names) {
  if (length(names) <= 3) toString(names) else paste(names[1], "to", names[length(names)])
}

# Half of the cuts are even in the ranks. The others are even in the values, and so fall between
# clusters. A cell stands at its median, so an outlier in the covariate has no more pull than
# others.
number_candidate <- function(values, column, name) {
  n <- length(values)
  rows <- order(values, method = "radix")
  sorted <- values[rows]
  pieces <- min(max(n %/% 150, 3), 16)
  inner <- sorted[c(least_group, n - least_group + 1)]
  cuts <- c(sorted[ceiling(n * (1:pieces / pieces))], inner[1] + diff(inner) * 0:pieces / pieces)
  ends <- sort(unique(findInterval(cuts, sorted)))
  ends <- c(ends[are_groups(ends, n)], n)
  if (length(ends) == 1) {
    return(NULL)
  }
  counts <- diff(c(0, ends))
  line <- sorted[ends - counts %/% 2]
  line <- line - sum(line * counts) / n
  line <- line / max(abs(line))
  ranges <- cell_ranges(ends)
  list(
    name = name, cell = replace(rows, rows, rep(seq_along(counts), counts)), counts = counts,
    shapes = cbind(line, line^2, ranges), tries = c(2, 4, rep(ncol(ranges), ncol(ranges))),
    recipe = list(columns = column, limits = sorted[ends])
  )
}

# A column for each run of cells. One that starts at the first is the same term as its complement.
cell_ranges <- function(ends) {
  cells <- seq_along(ends)
  before <- sequence(cells - 1)
  last <- rep(cells, cells - 1)
  kept <- ends[last] - ends[before] >= least_group
  outer(cells, before[kept], `>`) & outer(cells, last[kept], `<=`)
}

# The model with the best of its candidates' terms, or NULL if none is good enough.
with_next_term <- function(model, residuals, design) {
  candidates <- model$candidates
  count <- ncol(model$terms)
  if (length(candidates) == 0 || count >= most_variance_terms) {
    return(NULL)
  }
  spread <- residual_spread(residuals, model)
  least_size <- term_sizes[[if (count == 0) "first" else "later"]]
  margins <- lapply(candidates, function(candidate) {
    chance <- if (candidate$name %in% model$covariates) {
      term_chances[["of_same_covariate"]]
    } else {
      term_chances[[if (count == 0) "first" else "of_new_covariate"]] / length(candidates)
    }
    log(chance) - term_log_p(candidate, spread, least_size) - log(candidate$tries)
  })
  best <- which.max(vapply(margins, max, 0))
  if (max(margins[[best]]) <= 0) {
    return(NULL)
  }
  chosen <- candidates[[best]]
  recipe <- c(chosen$recipe, list(values = chosen$shapes[, which.max(margins[[best]])]))
  with_terms(model, recipe, chosen$name, design)
}

# The residuals' capped sizes over their mean, less what the model's terms explain, and then a basis
# of those terms, as `columns`. Sizes have more power than squares where the tails are long. The two
# signs are weighted so that an error in the fitted mean changes nothing, even for a skewed trait
# (Im 2000).
residual_spread <- function(residuals, model) {
  values <- residuals$values
  sizes <- abs(values)
  limit <- ordinary_limit(sizes, model$extremes)
  sizes <- pmin(sizes, limit) * (1 - mean(sign(values[sizes <= limit])) * sign(values))
  excess <- (sizes / mean(sizes[residuals$is_free]) - 1) * residuals$is_free
  basis <- if (ncol(model$terms) > 0) t(orthonormal_basis(model$terms, 1)) else model$terms
  excess <- excess - drop(basis %*% crossprod(basis, excess))
  variance <- sum(excess^2) / (sum(residuals$is_free) - 1 - ncol(basis))
  inflation <- relatives_inflation(excess, model$relatives)
  list(
    columns = cbind(excess, basis), variance = variance * inflation,
    skewness = mean(excess^2 * excess) / variance^1.5 * sqrt(inflation)
  )
}

# How many times relatives and repeated measures raise the variance of a sum of centred `values`.
# It is that for a covariate which they share, such as ancestry, and so too much for any other.
relatives_inflation <- function(values, relatives) {
  squares <- function(group) sum(rowsum(values, group, reorder = FALSE)^2)
  groups <- relatives$families$by_row
  totals <- if (!is.null(groups)) apply(groups, 2, squares)
  kinship <- relatives$kinship
  if (!is.null(kinship)) {
    own <- numeric(length(kinship$own))
    own[unique(kinship$by_row)] <- rowsum(values, kinship$by_row, reorder = FALSE)
    totals <- c(totals, sum(own^2) + 2 * sum(own[kinship$first] * own[kinship$second]))
  }
  max(1, totals / sum(values^2), na.rm = TRUE)
}

# Levene's test of each of a candidate's terms, beside those in the model. A term that would change
# the log variance of its more extreme samples by under `least_size` gets a p-value of 1.
term_log_p <- function(candidate, spread, least_size) {
  counts <- candidate$counts
  total <- function(values) drop(crossprod(values, counts))
  shapes <- candidate$shapes
  shapes <- shapes - rep(total(shapes) / sum(counts), each = length(counts))
  squares <- shapes^2
  whole <- total(squares)
  sums <- crossprod(shapes, group_sums(spread$columns, candidate$cell, length(counts)))
  left <- whole - rowSums(sums[, -1, drop = FALSE]^2)
  score <- sums[, 1]
  size <- 2 * abs(score) / left * total(squares * abs(shapes)) / whole
  z <- without_skew(
    abs(score) / sqrt(pmax(left, 0) * spread$variance),
    sign(score) * spread$skewness * total(squares * shapes) / whole^1.5
  )
  counts_for <- left > 1e-6 * pmax(whole, 1) & size > least_size & is.finite(z)
  ifelse(counts_for %in% TRUE, log(2) + stats::pnorm(-z, log.p = TRUE), 0)
}

# Wilson and Hilferty's normal deviate for a sum that lies in its longer tail, as that of a small
# group with a few large residuals does. In the shorter tail the sum stays as it is.
without_skew <- function(z, skewness) {
  skewness <- pmax(skewness, 1e-6)
  pmin(z, 6 / skewness * ((1 + skewness * z / 2)^(1 / 3) - 1) + skewness / 6)
}
