# Polygenic predictions that leave out one chromosome each, as offsets of the null model.
#
# A design's `predictions` have
# values     the distinct predictions, each a vector from packed_prediction()
# by_row     each row's place in those vectors, so that a subset of the design copies none of them
# columns    for each chromosome, by its name, which of `values` leaves it out
# last_is_x  whether the last chromosome stands for X and Y, as in a whole file of regenie's
# from_file  whether they were read from a file in regenie's form
# unit       for a quantitative trait, after settle_unit(): what a prediction of 1 is worth
#
# The model's own fit is without them. A scan fits it again for each chromosome.

# `is_checked` says that these predictions have been found to suit this design before.
with_predictions <- function(design, predictions, is_checked = FALSE) {
  if (is.null(predictions)) {
    return(design)
  }
  check_predictions_apply(design, predictions)
  given <- if (is.character(predictions)) {
    read_predictions(predictions, design)
  } else {
    table_predictions(predictions, design)
  }
  place <- predicted_places(design, given)
  kept <- !is.na(place)
  if (!all(kept)) {
    subset <- subset_design(design, kept)
    design[names(subset)] <- subset
    design$factors <- lapply(design$factors, `[`, kept)
  }
  design$predictions <- stored_predictions(given, place[kept])
  if (!is_checked) check_predictive(design)
  if (is_whole_genome(design$predictions)) {
    warn(
      "The prediction is from the whole genome, and leaves no chromosome out.",
      "It takes up some of each set's own effect. Give regenie's .loco file to avoid that."
    )
  }
  design
}

check_predictions_apply <- function(design, predictions) {
  is_table <- is.data.frame(predictions) || is.matrix(predictions) && is.numeric(predictions)
  if (!is_table && !is_filled_string(predictions)) {
    refuse_argument(predictions, "predictions", "NULL, one path, a numeric matrix or a data frame")
  }
  if (!design$family %in% c("binomial", "gaussian", "cox")) {
    abort(
      sprintf(
        "`predictions` are for binary, quantitative and censored traits, and this is %s.",
        trait_type(design$family)$description
      ),
      "Leave them out, or analyse the trait as it was analysed to make them."
    )
  }
}

# Only the samples at `place` are kept, in an order that is not the phenotypes'.
stored_predictions <- function(given, place) {
  used <- sort(unique(place))
  values <- given$values
  first <- vapply(values, function(own) Position(function(x) identical(x, own), values), 0L)
  list(
    values = lapply(unname(values[unique(first)]), `[`, used), by_row = match(place, used),
    columns = stats::setNames(match(first, unique(first)), names(values)),
    last_is_x = isTRUE(given$last_is_x), from_file = isTRUE(given$from_file)
  )
}

# regenie writes six digits, which fit in an integer at half the size. A value below 0.01 may move
# by 5e-9. Predictions with more digits stay as they are.
packed_prediction <- function(values) {
  whole <- round(values * 1e8)
  is_kept <- abs(whole / 1e8 - values) < 1e-14 | abs(values) < 0.01
  if (all(is_kept & abs(whole) < 2e9, na.rm = TRUE)) as.integer(whole) else as.double(values)
}

# One of the `values`, for each row of the design.
row_prediction <- function(predictions, column) {
  values <- predictions$values[[column]][predictions$by_row]
  if (is.integer(values)) values / 1e8 else values
}

is_whole_genome <- function(predictions) identical(names(predictions$columns), "0")

describe_predictions <- function(null) {
  predictions <- null$predictions
  if (is.null(predictions)) {
    return(NULL)
  }
  c(
    if (is_whole_genome(predictions)) {
      "Sets are tested with one polygenic prediction, which leaves out no chromosome"
    } else {
      sprintf(
        "Each set is tested with the polygenic prediction that %s (%d given)",
        "leaves out its chromosome", length(predictions$columns)
      )
    },
    "coef(), fitted() and residuals() are of the model without predictions"
  )
}

# The model with one of the `values` as an offset. It has no `predictions` of its own.
#
# A ranked trait is ranked first, as regenie ranks it before it predicts it. Taking the prediction
# from a skewed trait itself would add noise where the values are close.
predicted_null <- function(null, column) {
  design <- subset_design(null, TRUE)
  prediction <- row_prediction(design$predictions, column)
  if (design$rank_normal) {
    design[c("y", "rank_normal")] <- list(rank_normalised(design)$trait, FALSE)
    prediction <- prediction * residual_deviation(design)
  } else if (design$family == "gaussian") {
    prediction <- prediction * settle_unit(null)$predictions$unit
  }
  design$offset <- design$offset + prediction
  design$predictions <- NULL
  without_remarks(refit_null(null, design))
}

# A quantitative trait's predictions are in standard deviations of its residuals. That unit is found
# among the analysed samples, and before a scan adds covariates that the predictions never saw.
settle_unit <- function(null) {
  if (!is.null(null$predictions) && null$family == "gaussian") {
    null$predictions$unit <- null$predictions$unit %||% residual_deviation(null)
  }
  null
}

residual_deviation <- function(design) {
  coefficients <- least_squares(design$x, design$y - design$offset)
  sqrt(residual_variance(design, linear_predictor(design, coefficients)))
}

# For a fit of data whose faults the model's own fit reports.
without_remarks <- function(code) suppressWarnings(suppressMessages(code))
