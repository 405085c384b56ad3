# From a formula and a table to the trait, the model matrix and the sample IDs.

null_design <- function(formula, data, family, id) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    refuse_argument(formula, "formula", "a formula with the trait on the left, such as y ~ age")
  }
  id <- id_column(data, id)
  frame <- null_frame(formula, data, id)
  terms <- attr(frame, "terms")
  if (attr(terms, "intercept") == 0) {
    abort("The null model needs an intercept.", "Remove `- 1` or `+ 0` from the formula.")
  }
  ids <- if (!is.null(id)) sample_ids(data[[id]], id)
  trait_name <- names(frame)[1]
  trait <- code_trait(stats::model.response(frame), trait_name, family)

  rows <- which(stats::complete.cases(frame) & !is.na(trait$y))
  frame[[1]] <- trait$y
  report_incomplete(frame, rows)
  frame <- frame[rows, , drop = FALSE]
  offset <- stats::model.offset(frame)
  list(
    y = trait$y[rows], x = covariate_matrix(terms, frame),
    offset = if (is.null(offset)) numeric(length(rows)) else as.vector(offset),
    ids = ids[rows], rows = rows, binary = trait$binary, trait_name = trait_name
  )
}

id_column <- function(data, id) {
  if (is.null(id)) {
    return(if ("IID" %in% names(data)) "IID")
  }
  if (!id %in% names(data)) {
    abort(
      sprintf("The data have no ID column \"%s\".", id),
      sprintf("Set `id` to one of its columns: %s.", some_of(names(data), 10))
    )
  }
  id
}

sample_ids <- function(column, id) {
  ids <- enc2utf8(as_id_text(column))
  blank <- which(is.na(ids) | !nzchar(ids))
  if (length(blank) > 0) {
    abort(
      sprintf("The ID column \"%s\" is empty in rows %s.", id, some_of(blank)),
      "Give every sample an ID, or remove those rows."
    )
  }
  if (anyDuplicated(ids)) {
    abort(
      sprintf("IDs occur twice in column \"%s\": %s.", id, some_of(unique(ids[duplicated(ids)]))),
      "Keep one row for each sample, or set `id` to the column that tells them apart."
    )
  }
  ids
}

null_frame <- function(formula, data, id) {
  usable <- function(name) {
    value <- get0(name, environment(formula))
    !is.null(value) && !is.function(value)
  }
  absent <- Filter(Negate(usable), setdiff(all.vars(formula), c(names(data), ".")))
  if (length(absent) > 0) {
    abort(
      sprintf("The formula names columns that the data lack: %s.", some_of(absent, 10)),
      sprintf("The data have %s.", some_of(names(data), 20))
    )
  }
  # The dot of `y ~ .` must not make a covariate of the IDs.
  covariates <- data[setdiff(names(data), setdiff(c(id, "FID"), all.vars(formula)))]
  frame <- stats::model.frame(formula, covariates, na.action = stats::na.pass)
  for (name in names(frame)) check_not_misread(frame[[name]], name)
  infinite <- vapply(frame, function(column) is.numeric(column) && any(is.infinite(column)), NA)
  if (any(infinite)) {
    abort(
      sprintf("There are infinite values in %s.", some_of(names(frame)[infinite], 10)),
      "Set them to NA to leave those samples out."
    )
  }
  frame
}

# One stray "n/a" turns a column of numbers into text, and so into a factor with a level for each.
check_not_misread <- function(column, name) {
  if (!is.character(column) && !is.factor(column)) {
    return(invisible())
  }
  values <- unique(as.character(column[!is.na(column)]))
  stray <- values[is.na(suppressWarnings(as.numeric(values)))]
  if (length(stray) > 0 && length(values) - length(stray) > max(10, 5 * length(stray))) {
    abort(
      sprintf("`%s` holds numbers, but also the text %s.", name, some_of(stray)),
      "Correct those values, or set them to NA."
    )
  }
}

report_incomplete <- function(frame, rows) {
  dropped <- nrow(frame) - length(rows)
  if (dropped > 0) {
    inform(sprintf(
      "Left out %s of %s for missing values in %s.", count_of(dropped, "sample"),
      format(nrow(frame), big.mark = ","), some_of(names(frame)[vapply(frame, anyNA, NA)], 10)
    ))
  }
}

# A factor with one level has no contrasts; as zeros it is reported with the other constant columns.
covariate_matrix <- function(terms, frame) {
  for (name in names(frame)[-1]) {
    column <- frame[[name]]
    if (is.character(column) || is.factor(column) || is.logical(column)) {
      frame[[name]] <- if (length(unique(column)) > 1) factor(column) else numeric(nrow(frame))
    }
  }
  attr(terms, "dataClasses") <- NULL # nolint: object_name_linter.
  x <- stats::model.matrix(stats::delete.response(terms), frame)
  matrix(x, nrow(x), ncol(x), dimnames = list(NULL, colnames(x)))
}
