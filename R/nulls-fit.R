# Fits the traits of rv_nulls(), and reduces each to a small record.

# `reading` has the data's `columns` in an environment, their `row_count`, which are `discrete`,
# whether they came `from_file`, and the listing of `predictions`.
fit_traits <- function(traits, families, shared, reading) {
  columns <- lapply(traits, all.vars)
  last_use <- stats::setNames(rep(seq_along(traits), lengths(columns)), unlist(columns))
  last_use <- last_use[!duplicated(names(last_use), fromLast = TRUE)]
  progress <- late_progress("Fitting null models", length(traits), patience = 2)
  records <- lapply(seq_along(traits), function(index) {
    held <- held_remarks(tryCatch(
      with_own_warnings(fit_trait(traits[index], families[[index]], shared, reading)),
      error = function(error) list(failure = conditionMessage(error))
    ))
    for (name in names(last_use)[last_use == index]) assign(name, NULL, reading$columns)
    progress$advance(1)
    c(held$value, held["remarks"])
  })
  progress$done()
  stats::setNames(records, names(traits))
}

# R's own warnings, as from log() of a negative value, are then held with the trait's others.
with_own_warnings <- function(code) {
  withCallingHandlers(code, simpleWarning = function(condition) {
    warn(conditionMessage(condition))
    invokeRestart("muffleWarning")
  })
}

# `trait` is a list of one formula, with its name. A record has the model's `formula` as text, its
# `family` and `trait_name`; `y` and any `follow_up`, packed, for the shared rows; the `decisions`
# of its fit; any `predictions`; and its counts of `samples` and `cases`.
fit_trait <- function(trait, family, shared, reading) {
  record <- read_trait(trait[[1]], family, shared, reading)
  record$predictions <- listed_predictions(reading$predictions, record, names(trait), trait[[1]])
  decisions <- new_decisions()
  fit <- report_quantitative(fit_null(trait_design(shared, record, is_checked = FALSE), decisions))
  c(record, list(
    decisions = stored_decisions(decisions), samples = length(fit$y),
    cases = if (record$family %in% c("binomial", "cox")) as.integer(sum(fit$y)) else NA_integer_
  ))
}

read_trait <- function(trait, family, shared, reading) {
  term <- trait[[2]]
  if (is.name(term) && as.character(term) %in% all.vars(shared$covariates)) {
    abort(sprintf("The trait `%s` is also a covariate.", as.character(term)))
  }
  formula <- stats::as.formula(call("~", term, 1), environment(trait))
  if ("Surv" %in% all.names(formula)) formula <- with_survival(formula)
  data <- structure(
    mget(intersect(all.vars(term), names(reading$columns)), reading$columns),
    class = "data.frame", row.names = c(NA, -reading$row_count), discrete = reading$discrete
  )
  frame <- null_frame(formula, data, NULL)
  name <- names(frame)[1]
  response <- frame[[1]]
  if (length(response) != reading$row_count && is.null(dim(response))) {
    abort(sprintf("The trait `%s` does not have one value for each row of the data.", name))
  }
  coded <- code_trait(response, name, family)
  if (is.null(family)) check_not_discrete(coded, name, data)

  y <- coded$y[shared$rows]
  rows <- shared$rows[complete_rows(stats::setNames(list(y), name))]
  analysed <- structure(list(coded$y[rows]), names = name, terms = attr(frame, "terms"))
  report_codes(coded, response[rows], analysed, data, rows, reading$from_file, is.null(family))
  list(
    formula = deparse1(call("~", term, shared$covariates)), family = coded$family,
    trait_name = name, y = packed_values(y),
    follow_up = lapply(coded$follow_up, function(times) packed_values(times[shared$rows]))
  )
}
