# From a formula and a table to the trait, the model matrix and the sample IDs.

# `from_file` says that the user has not seen the data in R, and is told what the trait holds.
null_design <- function(formula, data, family, id, kinship, from_file) {
  id <- id_column(data, id)
  mixed <- length(split_terms(formula[[3]])$random) > 0 || !is.null(kinship)
  if (mixed) need_package("lme4", "random effects or a kinship matrix")
  if (any(c("Surv", "strata") %in% all.names(formula))) formula <- with_survival(formula)
  frame <- null_frame(if (mixed) fixed_formula(formula) else formula, data, id)
  ids <- if (!is.null(id)) sample_ids(data[[id]], id, may_repeat = mixed)
  trait_name <- names(frame)[1]
  trait <- code_trait(stats::model.response(frame), trait_name, family)
  frame[[1]] <- trait$y

  grouping <- if (mixed) grouping_columns(formula, data)
  rows <- complete_rows(c(frame, grouping))
  frame <- frame[rows, , drop = FALSE]
  report_codes(trait, frame, data, rows, from_file)
  list(
    y = trait$y[rows], x = covariate_matrix(frame, trait$family),
    offset = as.vector(stats::model.offset(frame) %||% numeric(length(rows))),
    ids = ids[rows], rows = rows, family = trait$family, trait_name = trait_name,
    follow_up = if (trait$family == "cox") {
      c(lapply(trait$follow_up, `[`, rows), list(stratum = stratum_numbers(frame)))
    },
    random = if (mixed) random_effects(formula, grouping[rows, , drop = FALSE], ids[rows], kinship),
    data_rows = nrow(data)
  )
}

report_codes <- function(trait, frame, data, rows, from_file) {
  name <- names(frame)[1]
  if (trait$family == "binomial") {
    if (from_file || trait$is_recoded) report_cases(frame[[1]], name, trait$case)
  } else if (trait$family != "cox") {
    report_missing_codes(frame[[1]], name)
  }
  # The data's own columns, since poly(age, 2) would hide a code in age.
  terms <- attr(frame, "terms")
  used <- all.vars(if (trait$family == "cox") terms else stats::delete.response(terms))
  for (column in intersect(used, names(data))) report_missing_codes(data[rows, column], column)
}

fixed_formula <- function(formula) {
  formula[[3]] <- split_terms(formula[[3]])$fixed %||% 1
  formula
}

# Surv() and strata() work without library(survival).
with_survival <- function(formula) {
  need_package("survival", "a censored trait")
  functions <- list(Surv = survival::Surv, strata = survival::strata)
  environment(formula) <- list2env(functions, parent = environment(formula))
  formula
}

is_stratum <- function(names) grepl("^(survival::)?strata\\(", names)

stratum_numbers <- function(frame) {
  labels <- do.call(paste, c(list(character(nrow(frame))), unname(frame[is_stratum(names(frame))])))
  match(labels, sort(unique(labels), method = "radix"))
}

grouping_columns <- function(formula, data) {
  names <- unique(unlist(lapply(random_terms(formula), all.vars)))
  check_columns(setdiff(names, names(data)), data)
  data[names]
}

check_columns <- function(absent, data) {
  if (length(absent) > 0) {
    abort(
      sprintf("The formula names columns that the data lack: %s.", some_of(absent, 10)),
      sprintf("The data have %s.", some_of(names(data), 20))
    )
  }
}

null_frame <- function(formula, data, id) {
  usable <- function(name) {
    value <- get0(name, environment(formula))
    !is.null(value) && !is.function(value)
  }
  check_columns(Filter(Negate(usable), setdiff(all.vars(formula), c(names(data), "."))), data)
  # The dot of `y ~ .` must not make a covariate of the IDs.
  covariates <- data[setdiff(names(data), setdiff(c(id, "FID"), all.vars(formula)))]
  frame <- stats::model.frame(formula, covariates, na.action = stats::na.pass)
  if (attr(attr(frame, "terms"), "intercept") == 0) {
    abort("The null model needs an intercept.", "Remove `- 1` or `+ 0` from the formula.")
  }
  for (name in names(frame)) check_not_misread(frame[[name]], name)
  has_infinite <- function(column) is.numeric(column) && any(is.infinite(unclass(column)))
  infinite <- vapply(frame, has_infinite, NA)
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
  stray <- values[is.na(as_number(values))]
  # Such as (1.5), 1.5-, 12% and 1,234.
  numeric_looking <- is.character(column) & grepl("^[-+(<>]?[0-9][0-9.,' ]*[-)%]?$", stray)
  words <- sum(!numeric_looking)
  if (length(stray) > 0 && length(values) - words > max(10, 5 * words)) {
    abort(
      sprintf("`%s` holds numbers, but also the text %s.", name, some_of(stray)),
      "Write them as plain numbers such as -1234.5, or set them to NA."
    )
  }
}

complete_rows <- function(columns) {
  complete <- do.call(stats::complete.cases, unname(columns))
  if (!all(complete)) {
    inform(sprintf(
      "Left out %s of %s for missing values in %s.", count_of(sum(!complete), "sample"),
      with_commas(length(complete)), some_of(names(columns)[vapply(columns, anyNA, NA)], 10)
    ))
  }
  which(complete)
}

is_categorical <- function(column) is.character(column) || is.factor(column) || is.logical(column)

# A factor with one level has no contrasts; as zeros it is reported with the other constant columns.
covariate_matrix <- function(frame, family) {
  terms <- attr(frame, "terms")
  strata <- which(is_stratum(attr(terms, "term.labels")) & attr(terms, "order") == 1)
  if (family == "cox" && length(strata) > 0) terms <- terms[-strata]
  for (name in names(frame)[-1]) {
    column <- frame[[name]]
    if (is_categorical(column)) {
      warn_of_split_levels(column, name)
      frame[[name]] <- if (length(unique(column)) > 1) factor(column) else numeric(nrow(frame))
    }
  }
  attr(terms, "dataClasses") <- NULL # nolint: object_name_linter.
  x <- stats::model.matrix(stats::delete.response(terms), frame)
  matrix(x, nrow(x), ncol(x), dimnames = list(NULL, colnames(x)))
}
