# What the bootstrap of a Cox model draws from: see Onsets in src/model/censored_trait.h.

# The most samples in a stratum that keeps its risk sets. That errs as they grow, since a carrier
# can then be drawn for several events: at 20, burden tests reject 1.2 times too often.
largest_small_stratum <- 8

# The most in one that draws onsets from its own event times. A smooth hazard, from which larger
# ones draw, overstates the variance among n samples by up to log(n) / n.
largest_middling_stratum <- 200

# `times` and `sums` are those of the fitted model, whose information the small strata keep.
onset_law <- function(design, x, risk, times, sums) {
  stratum <- cox_strata(design)
  sizes <- tabulate(stratum)
  large <- sizes[stratum] > largest_small_stratum
  horizon <- risk * (sums$baseline[times$horizon + 1] - sums$baseline[times$entry + 1])
  variance <- replace(-expm1(-horizon), !large, sums$expected[!large])
  stratum_variance <- as.vector(rowsum(variance * large, stratum))
  followed <- stratum_variance[stratum] > 0

  means <- group_sums(variance * x, stratum, length(sizes)) / stratum_variance
  shared <- variance * (x - matrix_rows(means, stratum))
  shared[!followed, ] <- sums$shared[!followed, ]
  is_middling <- stratum_variance > 0 & sizes <= largest_middling_stratum
  is_smooth <- followed & !is_middling[stratum]
  kept <- times$stratum[sums$events$time] %in% design$follow_up$stratum[!is_smooth]
  event_mean <- t(sums$events$mean[kept, , drop = FALSE])
  information <- crossprod(x, shared)
  basis <- constant_and_shared_basis(shared, information, variance)
  if (ncol(x) > 0) event_mean <- backsolve(chol(information), event_mean, transpose = TRUE)
  list(
    variance = variance, basis = basis, horizon = horizon, stratum = stratum - 1L,
    stratum_variance = stratum_variance, drawn_variance = sum(stratum_variance),
    is_middling = as.integer(is_middling),
    entry = times$entry, exit = times$exit, last = times$horizon, risk = risk,
    first_event = c(0L, cumsum(tabulate(sums$events$time[kept], times$count))),
    event_risk = sums$events$risk[kept], event_gone = sums$events$gone[kept],
    event_own_risk = sums$events$own_risk[kept], event_mean = event_mean,
    # In one large stratum the intercept does all that risk sets would.
    dependence = if (all(followed) && length(stratum_variance) == 1) {
      no_dependence
    } else {
      pooled_risk_sets(design, risk, times, sums, followed, variance)
    }
  )
}

# The risk sets of the bootstrap, in which each large stratum is one event time with all its samples
# at risk and their variances for risks. That takes from the covariance just what projecting the
# stratum's mean out does.
pooled_risk_sets <- function(design, risk, times, sums, followed, variance) {
  stratum <- design$follow_up$stratum[followed]
  first <- match(stratum, times$stratum)
  weights <- lapply(sums$weights, replace, times$stratum %in% stratum, 0)
  weights$weight[first] <- 1 / stats::ave(variance[followed], stratum, FUN = sum)
  risk_sets(
    replace(times$entry, followed, first - 1L), replace(times$exit, followed, first),
    ifelse(followed, variance, risk), weights
  )
}

# The covariance that two residuals lose by sharing a stratum's fitted hazard, for each pair of the
# samples `first` and `second`. It is taken as 0 unless the model has strata.
lost_to_strata <- function(onsets, first, second) {
  if (length(onsets$stratum_variance) < 2) {
    return(0)
  }
  stratum <- onsets$stratum[first]
  (stratum == onsets$stratum[second]) * onsets$variance[first] * onsets$variance[second] /
    onsets$stratum_variance[stratum + 1]
}
