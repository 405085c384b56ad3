# The Cox model of a censored age at onset. `y` marks the events.

fit_cox <- function(design) {
  need_package("survival", "a censored trait")
  x <- design$x[, -1, drop = FALSE]
  x <- t(t(x) - colMeans(x))
  fit <- if (ncol(x) > 0) cox_coefficients(design, x)
  # Running sums pass through all the strata, so none may dwarf another.
  centred <- function(values) values - stats::ave(values, design$follow_up$stratum)
  for (column in seq_len(ncol(x))) x[, column] <- centred(x[, column])
  predictor <- linear_predictor(replace(design, "x", list(x)), fit$coefficients)
  risk <- exp(centred(predictor))
  times <- event_times(design)
  sums <- risk_sums(times, design$y == 1, risk, x, design$ties)

  expected <- sums$expected
  basis <- rbind(rep(1 / sqrt(sum(expected)), length(risk)))
  if (ncol(x) > 0) {
    information <- crossprod(x, sums$shared)
    step <- null_if_singular({
      unit <- sqrt(abs(diag(information)))
      solve(information / outer(unit, unit), crossprod(x, design$y - expected) / unit) / unit
    })
    check_convergence(
      design, fit$converged && !is.null(step), c(0, if (is.null(step)) NA * x[1, ] else step)
    )
    basis <- rbind(basis, shared_basis(sums$shared, information, expected))
  }
  engine <- list(
    residuals = "censored", trait = design$y, mean = expected, variance = expected, basis = basis,
    risk_sets = risk_sets(times$entry, times$exit, risk, sums$weights),
    onsets = onset_law(design, x, risk, times, sums)
  )
  engine$firth_score <- firth_score(engine, 0.5)
  list(
    coefficients = stats::setNames(as.double(fit$coefficients), colnames(x)), fitted = expected,
    residuals = design$y - expected, engine = engine
  )
}

# See RiskSets in src/model/null_model.h.
risk_sets <- function(entry, exit, risk, weights) {
  list(
    entry = entry, exit = exit, risk = risk, weight_before = c(0, cumsum(weights$weight)),
    tie_weight = weights$tie_weight, double_tie_weight = weights$double_tie_weight
  )
}

cox_coefficients <- function(design, x) {
  follow_up <- design$follow_up
  outcome <- if (all(follow_up$entry == -Inf)) {
    survival::Surv(follow_up$exit, design$y)
  } else {
    survival::Surv(follow_up$entry, follow_up$exit, design$y)
  }
  model <- stats::as.formula(
    "outcome ~ x + offset(shift) + strata(stratum)",
    list2env(list(
      outcome = outcome, x = x, shift = design$offset, stratum = follow_up$stratum,
      strata = survival::strata
    ))
  )
  control <- survival::coxph.control(
    eps = 1e-11, toler.chol = 1e-13, iter.max = 50, timefix = FALSE
  )
  fit <- suppressWarnings(survival::coxph(model, ties = design$ties, control = control))
  aliased <- is.na(fit$coefficients)
  if (any(aliased)) {
    abort(
      sprintf(
        "These covariates do not vary within the strata: %s.", some_of(colnames(x)[aliased], 10)
      ),
      "Remove them: the strata allow for them already."
    )
  }
  list(coefficients = unname(fit$coefficients), converged = fit$iter[1] < 50)
}

# Numbers the distinct event times, stratum after stratum. A sample is at risk at those after the
# first `entry`, up to number `exit`, and would have been up to `horizon` without an event.
event_times <- function(design) {
  follow_up <- design$follow_up
  distinct <- sort(unique(c(follow_up$entry, follow_up$exit)))
  place <- function(time) follow_up$stratum * (length(distinct) + 1) + match(time, distinct)
  events <- sort(unique(place(follow_up$exit)[design$y == 1]))
  list(
    entry = findInterval(place(follow_up$entry), events),
    exit = findInterval(place(follow_up$exit), events), count = length(events),
    horizon = findInterval(place(potential_exits(design)), events),
    stratum = events %/% (length(distinct) + 1)
  )
}

# Each sample's expected number of events, the covariance of its residual with the coefficients'
# scores, the weights of the event times, and the risk set of each event.
risk_sums <- function(times, dies, risk, x, ties) {
  weighted <- risk * cbind(1, x)
  by_time <- function(rows, time) {
    sums <- matrix(0, times$count + 1, ncol(rows))
    sums[sort(unique(time)) + 1, ] <- rowsum(rows, time)
    sums[-1, , drop = FALSE]
  }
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
  cumulative <- running(rowsum(hazards, time))
  exposure <- cumulative[times$exit + 1, , drop = FALSE] -
    cumulative[times$entry + 1, , drop = FALSE]
  exposure[dies, ] <- exposure[dies, ] - rowsum(gone * hazards, time)[times$exit[dies], ]
  weight <- function(power) as.vector(rowsum(gone^power / steps[, 1]^2, time))
  list(
    expected = risk * exposure[, 1], baseline = cumulative[, 1],
    shared = risk * (exposure[, 1] * x - exposure[, -1, drop = FALSE]),
    weights = list(weight = weight(0), tie_weight = weight(1), double_tie_weight = weight(2)),
    events = list(
      time = time, gone = gone, risk = steps[, 1], mean = steps[, -1, drop = FALSE] / steps[, 1]
    )
  )
}
