# Allows for missing calls and small dosages that go with the trait.
#
# A sample that was not called cannot be a carrier, and one whose dosage is small is not taken for
# one. If those samples' traits differ from the others', so do the carriers', with no association.
# So the carriers' null distribution is shifted to match: see src/model/carrier_shift.h. All here is
# in units of the trait's deviation.

# In the order of as_lost_dosages() in src/bindings/io_convert.h; see LostDosage.
lost_sums <- c(
  "missing_score", "missing_variance", "called_variance", "largest_weight", "small_score",
  "small_variance", "small_mass", "mass", "sure_mass"
)

# FittedSamples in src/io/sample_scores.h. A Cox model's larger strata join its covariates.
fitted_samples <- function(trait) {
  law <- trait$engine$law
  basis <- trait$engine$basis
  large <- which(tabulate(law$onsets$stratum + 1L) >= length(law$trait) / 50) - 1L
  if (length(large) > 0 && any(law$onsets$stratum != large[1])) {
    x <- cbind(t(basis), outer(law$onsets$stratum, large, `==`))
    independent <- qr(x * sqrt(law$variance))
    kept <- sort(independent$pivot[seq_len(independent$rank)])
    basis <- orthonormal_basis(x[, kept, drop = FALSE], law$variance)
  }
  c(law[c("trait", "mean", "variance", "deviation")], list(basis = basis))
}

# The sums of the units' variants that have lost any dosage, with each one's `row` among
# `units$variants`, its `unit` and its column of `parts`. NULL if there is none.
lost_dosages <- function(block, units) {
  part <- match(units$variants$column, block$lost$variant)
  row <- which(!is.na(part))
  if (length(row) == 0) {
    return(NULL)
  }
  part <- part[row]
  sums <- lapply(seq_along(lost_sums), function(sum) block$lost$sums[sum, part])
  plain_table(c(stats::setNames(sums, lost_sums), list(
    row = row, unit = units$variants$unit[row], part = part,
    mean_dosage = 2 * block$maf[units$variants$column[row]]
  )))
}

unit_sums <- function(values, unit, count) {
  sum_by_unit(values, 1L, seq_along(unit), unit, count)[, 1]
}

# Whether a score's `bias` is worth a correction. It is not if it is a small share of the score's
# deviation, nor if it is a somewhat larger share that chance explains.
is_material <- function(bias, chance_variance, score_variance) {
  bias^2 > score_variance * c(0.1, 0.03)[1 + (bias^2 > 9 * chance_variance)]^2
}

# A tilt for each variant, from its `own` estimate with that estimate's `variance` by chance. The
# variants of a unit share one, which keeps their ties, unless theirs `stands_apart()` from it.
pooled_tilts <- function(lost, own, variance, stands_apart) {
  total <- function(values) unit_sums(values, lost$unit, max(lost$unit))[lost$unit]
  pool <- function(mass) {
    whole <- pmax(total(mass), 1e-9)
    list(
      tilt = total(mass * own) / whole, variance = total(mass^2 * variance) / whole^2, mass = whole
    )
  }
  is_apart <- stands_apart(own - pool(lost$mass)$tilt)
  pooled <- pool(lost$mass * !is_apart)
  apart <- which(is_apart)
  tilt <- replace(pooled$tilt, apart, own[apart])
  variance <- replace(pooled$variance, apart, variance[apart])
  mass <- replace(pooled$mass, apart, lost$mass[apart])
  list(tilt = tilt * is_material(tilt * mass, variance * mass^2, mass), variance = variance)
}

# The tilt that gives the called samples a mean residual of 0.
missing_tilts <- function(lost) {
  called <- pmax(lost$called_variance, 1e-9)
  variance <- lost$missing_variance / called^2
  pooled_tilts(lost, -lost$missing_score / called, variance, function(gap) {
    is_material(gap * lost$mass, variance * lost$mass^2, lost$mass)
  })$tilt
}

# The shift takes from the carriers' score what the small dosages would have added. That is a noisy
# estimate in a small set, so it is drawn towards 0.
#
# Where a group is better imputed, it also holds more of the sure dosages and fewer of the middling
# ones. With few cases that changes the score's variance, which the slope allows for as far as the
# evidence goes.
small_dosage_tilts <- function(lost, scale, min_dosage) {
  mass <- pmax(lost$mass, 1e-9)
  own <- -lost$small_score / mass
  tilts <- pooled_tilts(lost, own, lost$small_variance / mass^2, function(gap) {
    skew_safe_z(-gap * mass, lost$small_variance, scale, min_dosage) > 3
  })
  within <- function(x, least, most) pmin(pmax(x, least), most)
  shift <- within(tilts$tilt / (1 + tilts$variance / scale$usual^2), scale$least, scale$most)

  total <- function(values) unit_sums(values, lost$unit, max(lost$unit))[lost$unit]
  score <- total(lost$small_score)
  z <- skew_safe_z(score, total(lost$small_variance), scale, min_dosage)
  small_mass <- pmax(total(lost$small_mass), 1e-9)
  sure <- total(lost$sure_mass) / pmax(total(mass), 1e-9)
  slope <- -score / small_mass / pmax(sure * total(mass) / (total(mass) + small_mass), 0.05)
  # It takes more evidence to narrow the null distribution than to widen it.
  belief <- ifelse(slope * scale$skew > 0, within(z - 0.5, 0, 1), 0.7 * within(z - 2, 0, 1))
  belief[!is_material(score, 0, total(mass))] <- 0
  # The slope turns about the carriers' mean sureness, and so leaves their mean tilt as it is.
  sure <- within(sure, 1e-3, 1 - 1e-3)
  slope <- within(
    slope * belief * abs(scale$skew),
    pmax((shift - scale$most) / sure, (scale$least - shift) / (1 - sure)),
    pmin((shift - scale$least) / sure, (scale$most - shift) / (1 - sure))
  )
  list(shift = shift - slope * sure, slope = slope)
}

# What the corrections need to know of a trait:
#
# usual            the size of a tilt that is due to small dosages
# least, most      the tilts that keep a chance or a rate within its range
# skew             from -1 to 1: how far a sample's variance follows its mean
# lowest, highest  the sizes of the extreme residuals
trait_scale <- function(law) {
  # A unit of log odds, or a deviation of a quantitative trait's residuals.
  is_linear <- law$type %in% c("continuous", "normal")
  unit <- if (is_linear) law$deviation / sqrt(mean(law$variance)) else law$deviation
  room <- if (law$type == "binary") {
    c(sum(1 - law$mean) / sum((1 - law$mean)^2), sum(law$mean) / sum(law$mean^2))
  } else {
    c(1, 3)
  }
  residuals <- law_residuals(law)
  skew <- if (is_linear) 0 else sum(residuals^2 * residuals) / sum(residuals^2)
  list(
    usual = 0.3 * unit, least = -0.8 * room[1] * unit, most = 0.8 * room[2] * unit,
    skew = max(min(skew / 0.8, 1), -1), lowest = -min(residuals) / law$deviation,
    highest = max(residuals) / law$deviation
  )
}

# The size of a sum of terms as a normal deviate, as if they were Poisson jumps, each the most
# extreme residual times `dosage`. With few cases, one case among a few missing calls would
# otherwise look overwhelming.
skew_safe_z <- function(sum, variance, scale, dosage = 1) {
  largest <- pmax(dosage * c(scale$highest, scale$lowest)[1 + (sum < 0)], 1e-4)
  jumps <- abs(sum) * largest / pmax(variance, 1e-12)
  sqrt(pmax(2 * variance * ((1 + jumps) * log1p(jumps) - jumps), 0)) / largest
}

# The `shifts` for engine_run(), and for each unit the `columns` of the result. Also the `notes`
# that the report on the whole study needs.
allow_for_quality <- function(block, units, trait) {
  lost <- lost_dosages(block, units)
  if (is.null(lost)) {
    return(list(shifts = list()))
  }
  law <- trait$engine$law
  memo <- trait$memo
  scale <- memo$scale <- memo$scale %||% trait_scale(law)
  missing <- shift <- slope <- numeric(length(units$variants$unit))
  small <- take_rows(lost, lost$small_mass > 0)
  if (nrow(small) > 0) {
    tilts <- small_dosage_tilts(small, scale, trait$settings$min_dosage)
    shift[small$row] <- tilts$shift
    slope[small$row] <- tilts$slope
  }
  gappy <- take_rows(lost, lost$missing_variance > 0)
  if (nrow(gappy) > 0) missing[gappy$row] <- missing_tilts(gappy)

  is_shifted <- missing != 0 | shift != 0 | slope != 0
  evidence <- quality_evidence(lost, block, units, scale, trait$settings$min_dosage)
  evidence$notes$shifted <- unique(units$set[units$variants$unit[is_shifted]])
  shifts <- if (any(is_shifted)) list(missing = missing, shift = shift, slope = slope)
  c(evidence, list(shifts = lapply(shifts, `/`, law$deviation)))
}

# Mean imputation centres a variant's score itself, though not that of a column that `is_merged`.
without_imputed <- function(shifts, settings, is_merged = FALSE) {
  if (length(shifts) > 0 && settings$impute == "mean") shifts$missing <- shifts$missing * is_merged
  shifts
}
