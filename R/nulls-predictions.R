# The predictions of rv_nulls(). They are far larger than a trait, so they stay in their files.

# NULL, or the list's `path`, `traits` and `files`.
prediction_listing <- function(predictions) {
  if (is.null(predictions)) {
    return(NULL)
  }
  if (!is_filled_string(predictions)) {
    refuse_argument(predictions, "predictions", "NULL or the path of regenie's _pred.list")
  }
  if (grepl("^[ \t]*\"?#?(FID|IID)", opening_lines(predictions)[1])) {
    refuse_file(
      predictions, "holds the predictions of one trait",
      "Give regenie's _pred.list, which has a trait and a path on each line."
    )
  }
  c(read_prediction_list(predictions), path = predictions)
}

# The `path` of a trait's predictions and a `stamp` of their content, or NULL if it has none. The
# list may know the trait by its `name`, or by a column of its `formula`.
listed_predictions <- function(listing, record, name, formula) {
  if (is.null(listing)) {
    return(NULL)
  }
  # As a formula, the column "bmi-1" is not the trait "bmi".
  written <- deparse1(formula[[2]], backtick = TRUE)
  sought <- if (name %in% listing$traits) name else written
  fault <- if (!record$family %in% names(prediction_scales)) {
    "they are for binary, quantitative and censored traits"
  } else if (length(trait_lines(listing$traits, sought)) == 0) {
    sprintf("the list \"%s\" has none for it", listing$path)
  }
  if (!is.null(fault)) {
    warn(sprintf("`%s` is fitted without predictions: %s.", record$trait_name, fault))
    return(NULL)
  }
  path <- normalizePath(listed_file(listing$path, sought, listing))
  list(path = path, stamp = file_digest(path))
}

file_digest <- function(path) unname(tools::md5sum(path))

check_stamp <- function(predictions) {
  if (!identical(file_digest(predictions$path), predictions$stamp)) {
    fault <- if (file.exists(predictions$path)) "has changed" else "has gone"
    refuse_file(
      predictions$path, paste(fault, "since rv_nulls() read its predictions"),
      "Put it back, or run rv_nulls() again."
    )
  }
}
