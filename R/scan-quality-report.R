# Says whether missing calls and small dosages go with the trait, in each set and in the study.

# `lost` is from lost_dosages(), and `scale` from trait_scale(). See allow_for_quality().
quality_evidence <- function(lost, block, units, scale, min_dosage) {
  count <- length(units$set)
  total <- function(values) unit_sums(values, lost$unit, count)
  parts <- sum_by_unit(block$lost$parts, nrow(block$lost$parts), lost$part, lost$unit, count)
  variance <- total(lost$mean_dosage^2 * lost$missing_variance + lost$small_variance)
  # One sample may lack all of a unit's variants.
  dosage <- total(lost$mean_dosage * lost$largest_weight) +
    min_dosage * (total(lost$small_mass) > 0)
  together <- p_of_parts(parts, variance, scale, dosage)

  gappy <- which(lost$missing_variance > 0)
  small <- which(lost$small_variance > 0)
  z <- c(
    skew_safe_z(
      lost$missing_score[gappy], lost$missing_variance[gappy], scale, lost$largest_weight[gappy]
    ),
    skew_safe_z(lost$small_score[small], lost$small_variance[small], scale, min_dosage)
  )
  unit <- lost$unit[c(gappy, small)]
  by_size <- order(z)
  largest <- replace(replace(rep(NA, count), lost$unit, 0), unit[by_size], z[by_size])
  alone <- 2 * stats::pnorm(-largest) * pmax(tabulate(unit, count), 1)

  # A variant that has lost nothing has no `mass`, so the allele counts scale it.
  mass <- total(lost$mass) * units$mac / total(units$variants$mac[lost$row])
  once <- !duplicated(lost$part)
  list(
    columns = list(
      quality_p = pmax(pmin(2 * pmin(together, alone), 1), .Machine$double.xmin),
      quality_bias = replace(-rowSums(parts) / sqrt(mass), is.na(alone) | mass == 0, NA)
    ),
    notes = list(
      parts = drop(block$lost$parts %*% (tabulate(lost$part, ncol(block$lost$parts)) > 0)),
      variance = sum((lost$mean_dosage^2 * lost$missing_variance + lost$small_variance)[once]),
      scale = scale, dosage = max(dosage)
    )
  )
}

# The p-value of each row's sum. A sample that lacks one call often lacks others, so the sum's
# `variance` for independent calls may be too small. The scatter of its parts, which are over
# different samples, shows the true one. The larger of the two p-values is taken.
p_of_parts <- function(parts, variance, scale, dosage) {
  sum <- rowSums(parts)
  scatter <- rowSums((parts - rowMeans(parts))^2) * ncol(parts) / (ncol(parts) - 1)
  by_scatter <- stats::pt(-abs(sum) / sqrt(pmax(scatter, 1e-18)), ncol(parts) - 1)
  2 * pmax(by_scatter, stats::pnorm(-skew_safe_z(sum, variance, scale, dosage)))
}

# `notes` has an element for each chunk, and `result` is the trait's.
report_quality <- function(notes, result) {
  notes <- Filter(length, lapply(notes, `[[`, "quality"))
  if (length(notes) == 0) {
    return(invisible())
  }
  of_all <- function(name) lapply(notes, `[[`, name)
  study <- p_of_parts(
    rbind(Reduce(`+`, of_all("parts"))), sum(unlist(of_all("variance"))),
    notes[[1]]$scale, max(unlist(of_all("dosage")))
  )
  sets <- unique(result$set[!is.na(result$quality_p)])
  flagged <- unique(result$set[which(result$quality_p < 0.001 / length(sets))])
  shifted <- length(unlist(of_all("shifted")))
  corrected <- if (shifted > 0) {
    sprintf(
      "The p-values of %s allow for missing calls or small dosages; see ?rv_data_quality.",
      count_of(shifted, "set")
    )
  }
  if (study >= 1e-4 && length(flagged) == 0) {
    return(if (shifted > 0) inform(corrected))
  }
  places <- c(
    if (study < 1e-4) sprintf("in the study as a whole (p = %.1g)", study),
    if (length(flagged) > 0) {
      sprintf("in %s (%s)", count_of(length(flagged), "set"), some_of(flagged))
    }
  )
  warn(
    sprintf(
      "Missing calls or unsure dosages go with the trait, %s.", paste(places, collapse = ", and ")
    ),
    corrected,
    "Batches may differ in other ways too. Check a hit's `quality_p`, or adjust for the batch."
  )
}
