# From a formula and a table to the trait, the model matrix and the sample IDs.

# `from_file` says that the user has not seen the data in R, and is told what the trait holds.
null_design <- function(formula, data, family, id, kinship, from_file) {
  id <- id_column(data, id)
  check_terms(formula)
  formula[[3]] <- with_plain_offsets(formula[[3]])
  mixed <- length(split_terms(formula[[3]])$random) > 0
  if (mixed) need_package("lme4", "random effects")
  if (any(c("Surv", "strata") %in% all.names(formula))) formula <- with_survival(formula)
  frame <- null_frame(if (mixed) fixed_formula(formula) else formula, data, id)
  roster <- if (!is.null(id)) sample_roster(data, id, may_repeat = mixed || !is.null(kinship))
  ids <- roster$ids
  trait_name <- names(frame)[1]
  response <- stats::model.response(frame)
  trait <- code_trait(response, trait_name, family)
  if (is.null(family)) check_not_discrete(trait, trait_name, data)
  frame[[1]] <- trait$y

  grouping <- if (mixed) grouping_columns(formula, data)
  # (1 | IID) means a person, whom the IID alone may not name.
  if (any(id %in% names(grouping)) && uses_full_ids(roster)) grouping[[id]] <- ids
  rows <- complete_rows(c(frame, grouping))
  frame <- frame[rows, , drop = FALSE]
  report_codes(trait, response[rows], frame, data, rows, from_file, is.null(family))
  design <- list(
    y = trait$y[rows], x = covariate_matrix(frame, trait$family),
    offset = as.vector(stats::model.offset(frame) %||% numeric(length(rows))),
    ids = ids[rows], rows = rows, family = trait$family, trait_name = trait_name,
    follow_up = if (trait$family == "cox") {
      c(lapply(trait$follow_up, `[`, rows), list(stratum = stratum_numbers(frame)))
    },
    factors = Filter(is_categorical, as.list(frame)[-1]),
    data_rows = nrow(data), roster = stored_roster(roster)
  )
  if (!is.null(kinship)) design$kinship <- kinship_part(kinship, design$ids, design$roster)
  c(design, if (mixed) random_effects(formula, grouping[rows, , drop = FALSE]))
}

report_codes <- function(trait, response, frame, data, rows, from_file, is_guessed) {
  name <- names(frame)[1]
  if (trait$family == "binomial" && (from_file || trait$is_recoded)) {
    report_cases(frame[[1]], name, trait$case)
  }
  has_warned <- !trait$family %in% c("binomial", "cox") &&
    report_trait_codes(response, name, trait$family, is_guessed)
  settled <- if (has_warned) all.vars(attr(frame, "terms")[[2]]) else name
  report_column_codes(frame, data, rows, settled)
}

check_not_discrete <- function(trait, name, data) {
  if (trait$family == "gaussian" && name %in% attr(data, "discrete")) {
    abort(
      sprintf("The trait `%s` has the type D in its .sample file, and over two values.", name),
      "Set any codes for missing to NA, or pass `family`, such as \"ordinal\" or \"gaussian\"."
    )
  }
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

is_stratum <- function(names) grepl("^(survival:::?)?strata\\(", names)

stratum_numbers <- function(frame) {
  strata <- unname(frame[is_stratum(names(frame))])
  labels <- do.call(paste, c(list(character(NROW(frame[[1]]))), strata))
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
  covariates <- data[setdiff(names(data), setdiff(naming_columns(data, id), all.vars(formula)))]
  has_told <- check_event_codes(formula, covariates)
  frame <- withCallingHandlers(
    stats::model.frame(formula, covariates, na.action = stats::na.pass),
    warning = function(condition) {
      is_repeat <- has_told && grepl("Invalid status", conditionMessage(condition))
      if (is_repeat) invokeRestart("muffleWarning")
    }
  )
  check_not_penalised(frame)
  if (attr(attr(frame, "terms"), "intercept") == 0) {
    abort("The null model needs an intercept.", "Remove `- 1` or `+ 0` from the formula.")
  }
  discrete <- intersect(names(frame)[-1], attr(data, "discrete"))
  for (name in setdiff(names(frame), discrete)) check_not_misread(frame[[name]], name)
  frame[discrete] <- lapply(frame[discrete], as_categories)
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

# Two numbers give the same fit as two levels.
as_categories <- function(column) {
  if (length(unique(column[!is.na(column)])) > 2) factor(column) else column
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

# A factor with one level has no contrasts; as zeros it is reported with the other constant columns.
covariate_matrix <- function(frame, family) {
  terms <- attr(frame, "terms")
  strata <- which(is_stratum(attr(terms, "term.labels")) & attr(terms, "order") == 1)
  if (family == "cox" && length(strata) > 0) terms <- terms[-strata]
  for (name in names(frame)[-1]) {
    column <- frame[[name]]
    if (is_categorical(column)) {
      if (family != "cox" || !is_stratum(name)) check_levels(column, name)
      warn_of_split_levels(column, name)
      frame[[name]] <- if (length(unique(column)) > 1) factor(column) else numeric(nrow(frame))
    }
  }
  attr(terms, "dataClasses") <- NULL # nolint: object_name_linter.
  x <- stats::model.matrix(stats::delete.response(terms), frame)
  matrix(x, nrow(x), ncol(x), dimnames = list(NULL, colnames(x)))
}
