# How long each sample of a Cox model would have been followed without an event.
#
# Given those times, a residual has a known law, so a test that draws from it is valid. A censored
# sample's time is known. For the others it is imputed once, from the Kaplan-Meier law of the
# censoring beyond their event among samples who were followed alike, so that the completed times
# have the law of the true ones.
potential_exits <- function(design) {
  follow_up <- design$follow_up
  exit <- follow_up$exit
  # Evenly spread uniforms that owe nothing to the genotypes or to R's generator.
  luck <- (cumsum(design$y) * (sqrt(5) - 1) / 2) %% 1
  groups <- decided(design, "follow_up", packed_values(numbered_groups(followed_alike(design))))
  for (rows in split(seq_along(exit), unpacked_values(groups))) {
    dies <- design$y[rows] == 1
    law <- censoring_law(follow_up$entry[rows], exit[rows], dies)
    passed <- findInterval(exit[rows][dies], law$times, left.open = TRUE)
    target <- c(0, law$hazard)[passed + 1] - log(luck[rows][dies])
    reached <- findInterval(target, law$hazard, left.open = TRUE) + 1
    exit[rows][dies] <- c(law$times, max(exit[rows]))[reached]
  }
  exit
}

# Each row's place in a list of `groups` of rows.
numbered_groups <- function(groups) {
  rows <- unlist(groups)
  replace(rows, rows, rep(seq_along(groups), lengths(groups)))
}

# The distinct censoring times, the numbers `censored` at each and `staying` beyond it, and minus
# the logarithm of the chance of outlasting it. An event comes before a censoring at the same time.
censoring_law <- function(entry, exit, dies) {
  times <- sort(unique(exit[!dies]))
  censored <- tabulate(match(exit[!dies], times), length(times))
  staying <- findInterval(times, sort(entry), left.open = TRUE) - findInterval(times, sort(exit))
  list(
    times = times, censored = censored, staying = staying,
    # A gap in the entries must not end everyone's follow-up for good.
    hazard = cumsum(pmin(log1p(censored / staying), 40))
  )
}

# Each sample's log-rank `scores` for being censored, and their `variances`. The first column sees
# who is censored sooner. The second sets early times against late ones, and so sees follow-up that
# is as long as the others' on average but more or less spread.
censoring_scores <- function(entry, exit, dies) {
  law <- censoring_law(entry, exit, dies)
  rate <- law$censored / (law$censored + law$staying)
  lateness <- (cumsum(law$censored) - law$censored / 2) / sum(law$censored) - 0.5
  first <- findInterval(entry, law$times) + 1
  last <- findInterval(exit, law$times, left.open = TRUE) + 1 + !dies
  seen <- function(weight) c(0, weight)[last] * !dies
  expected <- function(weight) {
    sums <- c(0, cumsum(weight * rate))
    sums[last] - sums[first]
  }
  weights <- list(rep(1, length(rate)), lateness)
  by_weight <- function(value) do.call(cbind, lapply(weights, value))
  list(
    scores = by_weight(function(weight) seen(weight) - expected(weight)),
    # Either count alone makes too much of a small group in which it happens to be near 0.
    variances = by_weight(function(weight) (seen(weight^2) + expected(weight^2)) / 2)
  )
}
