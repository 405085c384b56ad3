# The dependence between a Cox model's samples, who share a baseline hazard while at risk together.

# See RiskSets in src/model/risk_sets.h.
risk_sets <- function(entry, exit, risk, weights) {
  list(
    type = "risk_sets", entry = entry, exit = exit, risk = risk,
    weight_before = c(0, cumsum(weights$weight)), tie_weight = weights$tie_weight,
    double_tie_weight = weights$double_tie_weight
  )
}

# Numbers the distinct event times, stratum after stratum. A sample is at risk at those after the
# first `entry`, up to number `exit`, and would have been up to `horizon` without an event.
event_times <- function(design) {
  follow_up <- design$follow_up
  distinct <- sort(unique(follow_up$exit[design$y == 1]))
  place <- function(time) follow_up$stratum * (length(distinct) + 1) + findInterval(time, distinct)
  exits <- place(follow_up$exit)
  events <- sort(unique(exits[design$y == 1]))
  list(
    entry = findInterval(place(follow_up$entry), events),
    exit = findInterval(exits, events), count = length(events),
    horizon = findInterval(place(potential_exits(design)), events),
    stratum = events %/% (length(distinct) + 1)
  )
}

# Each sample's expected number of events, the covariance of its residual with the coefficients'
# scores, the weights of the event times, and the risk set of each event.
risk_sums <- function(times, dies, risk, x, ties) {
  weighted <- risk * cbind(1, x)
  by_time <- function(rows, time) group_sums(rows, time, times$count)
  running <- function(rows) rbind(0, matrix(apply(rows, 2, cumsum), nrow(rows)))
  # Summed from the last time back, so that the small late risk sets keep their digits.
  back <- rev(seq_len(times$count))
  leaving <- by_time(weighted, times$exit) - by_time(weighted, times$entry)
  at_risk <- running(leaving[back, , drop = FALSE])[back + 1, , drop = FALSE]
  dying <- by_time(weighted[dies, , drop = FALSE], times$exit[dies])

  deaths <- tabulate(times$exit[dies], times$count)
  time <- rep(seq_len(times$count), deaths)
  gone <- (ties == "efron") * (sequence(deaths) - 1) / deaths[time]
  steps <- at_risk[time, , drop = FALSE] - gone * dying[time, , drop = FALSE]
  hazards <- steps / steps[, 1]^2
  cumulative <- running(by_time(hazards, time))
  exposure <- matrix_rows(cumulative, times$exit + 1L) - matrix_rows(cumulative, times$entry + 1L)
  exposure[dies, ] <- exposure[dies, ] - by_time(gone * hazards, time)[times$exit[dies], ]
  weight <- function(power) as.vector(by_time(cbind(gone^power / steps[, 1]^2), time))
  list(
    expected = risk * exposure[, 1], baseline = cumulative[, 1],
    shared = risk * (exposure[, 1] * x - exposure[, -1, drop = FALSE]),
    weights = list(weight = weight(0), tie_weight = weight(1), double_tie_weight = weight(2)),
    events = list(
      time = time, gone = gone, risk = steps[, 1], own_risk = (dying[, 1] / deaths)[time],
      mean = steps[, -1, drop = FALSE] / steps[, 1]
    )
  )
}
