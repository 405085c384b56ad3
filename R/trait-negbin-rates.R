# The law that a negative binomial model's bootstrap draws from.
#
# Negative binomial counts are Poisson counts whose rates vary between people as a gamma law. Real
# rates often have a longer tail, and a few carriers' p-value is all tail. So where the data ask for
# it, people fall into unseen classes. A class has a `share` of them, and its counts are negative
# binomial, with `ratio` times the fitted mean and with a theta, `shape`, that all classes have.

most_rate_classes <- 6

# What a further class must add to the log likelihood. Chance adds that in a few traits of 100.
least_class_gain <- 3

one_rate_class <- function(theta) list(share = 1, ratio = 1, shape = theta)

rate_classes <- function(y, fitted, theta) {
  cells <- count_cells(y, fitted, theta)
  rates <- one_rate_class(theta)
  height <- class_likelihood(rates, cells)$height
  while (length(rates$share) < most_rate_classes) {
    fits <- lapply(further_classes(rates, cells), fit_rate_classes, cells, theta)
    best <- fits[[which.max(vapply(fits, `[[`, 0, "height"))]]
    if (best$height < height + least_class_gain) break
    rates <- best$rates
    height <- best$height
  }
  replace(rates, "ratio", list(rates$ratio / sum(rates$share * rates$ratio)))
}

# Merges samples with like means and deviances, so that the fit's cost stops growing with the study.
count_cells <- function(y, fitted, theta) {
  deviance <- y * log(pmax(y, 1) / fitted) - (y + theta) * log1p((y - fitted) / (fitted + theta))
  keys <- list(
    pmin(y, 20), round(3 * log(fitted)), round(10 * sign(y - fitted) * sqrt(2 * pmax(deviance, 0)))
  )
  sums <- unname(rowsum(cbind(1, y, fitted), data.table::frankv(keys, ties.method = "dense")))
  list(samples = sums[, 1], y = sums[, 2] / sums[, 1], fitted = sums[, 3] / sums[, 1])
}

# Where to start a fit with one class more: above the others, or below them.
further_classes <- function(rates, cells) {
  mean <- sum(cells$samples * cells$fitted) / sum(cells$samples)
  step <- 1 + 2 * sqrt(1 / rates$shape + min(1 / mean, 1))
  lapply(c(max(rates$ratio) * step, min(rates$ratio) / step^2), function(ratio) {
    list(
      share = c(0.98 * rates$share, 0.02), ratio = c(rates$ratio, ratio), shape = 1.2 * rates$shape
    )
  })
}

# The log likelihood, less a constant, and its `slope` in the logarithms of the classes' numbers.
class_likelihood <- function(rates, cells) {
  y <- cells$y
  shape <- rates$shape
  means <- outer(cells$fitted, rates$ratio)
  spread <- log1p(means / shape)
  logs <- y * (log(means / shape) - spread) - shape * spread +
    rep(log(rates$share), each = length(y))
  top <- logs[cbind(seq_along(y), max.col(logs, "first"))]
  chances <- exp(logs - top)
  total <- rowSums(chances)
  members <- chances * (cells$samples / total)
  scores <- (y - means) / (1 + means / shape)
  list(
    height = sum(cells$samples * (top + log(total) + lgamma(y + shape) - lgamma(shape))),
    slope = c(
      colSums(members) - sum(cells$samples) * rates$share, colSums(members * scores),
      shape * sum(cells$samples * (digamma(y + shape) - digamma(shape))) -
        sum(members * (shape * spread + scores))
    )
  )
}

# The `rates` of greatest likelihood, and its `height`. The bounds keep a class from shrinking onto
# a few samples.
fit_rate_classes <- function(start, cells, theta) {
  classes <- seq_along(start$share)
  rates_at <- function(logs) {
    values <- exp(logs)
    list(
      share = values[classes] / sum(values[classes]), ratio = values[length(classes) + classes],
      shape = values[length(values)]
    )
  }
  last <- NULL
  at <- function(logs) {
    if (!identical(logs, last$logs)) {
      last <<- c(class_likelihood(rates_at(logs), cells), list(logs = logs))
    }
    last
  }
  fit <- stats::nlminb(
    log(unlist(start, use.names = FALSE)), function(logs) -at(logs)$height,
    function(logs) -at(logs)$slope,
    lower = c(rep(-20, 2 * length(classes)), log(theta / 2)),
    upper = c(rep(20, 2 * length(classes)), log(100 * theta))
  )
  list(rates = rates_at(fit$par), height = -fit$objective)
}

# The scores stay, and get the classes' variance. Effects are still those of the plain model, which
# becomes the law's `penalised` one unless it has such a model already.
with_rate_classes <- function(engine, rates, x) {
  law <- engine$law
  excess <- sum(rates$share * rates$ratio^2) * (1 + 1 / rates$shape) - 1
  law$variance <- law$fitted * (1 + excess * law$fitted) / (1 + law$fitted / law$theta)^2
  law$deviation <- sqrt(mean(law$variance))
  law$rates <- rates
  if (length(law$penalised) == 0) law$penalised <- engine
  new_engine(law, orthonormal_basis(x, law$variance))
}
