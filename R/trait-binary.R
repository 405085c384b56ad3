# Cases and controls, under a logistic model.

# A formula's cases are counted later, once the incomplete rows are known.
code_cases <- function(trait, name, written, is_coded) {
  case <- case_value(trait, known_values(trait), name)
  y <- as.double(trait == case)
  is_recoded <- !(is.numeric(written) || is.logical(written)) || !identical(y, as.double(written))
  if (!is_coded) {
    return(list(y = y, case = case, is_recoded = is_recoded))
  }
  if (is_recoded) report_cases(y, name, case)
  list(y = y)
}

# The value that marks a case. A trait with one value is refused later, as constant.
case_value <- function(trait, values, name) {
  case <- if (is.logical(trait)) {
    TRUE
  } else if (all(values %in% 0:1) && !is.factor(trait)) {
    1
  } else if (length(values) < 2) {
    values[1]
  } else if (length(values) == 2) {
    case_of_two(trait, as.character(values))
  }
  if (length(case) != 1) {
    abort(
      sprintf("Cannot tell the cases from the controls in `%s`: %s.", name, some_of(values, 6)),
      "Code cases as 1, controls as 0 and missing values as NA.",
      "For a quantitative trait, pass `family = \"gaussian\"`."
    )
  }
  case
}

case_of_two <- function(trait, values) {
  word <- case_word(tolower(values))
  if (!is.null(word)) {
    values[tolower(values) == word]
  } else if (is.factor(trait)) {
    levels(trait)[2]
  } else if (setequal(values, 1:2)) {
    "2"
  }
}

report_cases <- function(y, name, case) {
  inform(sprintf(
    "Reading %s in `%s` as a case: %s and %s.", some_of(case), name,
    count_of(sum(y == 1), "case"), count_of(sum(y == 0), "control")
  ))
}

fit_logistic <- function(design) {
  fit <- fit_glm(design, stats::binomial())
  variance <- fit$fitted * (1 - fit$fitted)
  basis <- orthonormal_basis(design$x, variance)
  law <- new_law(
    "binary", design$y, fit$fitted, variance,
    cases = sum(design$y), firth_score = firth_score(basis, variance, 0.5 - fit$fitted),
    strata = engine_strata(divisions = design_strata(design)), deviation = stats::sd(design$y)
  )
  c(fit, list(engine = new_engine(with_penalised(law, design$x, basis), basis)))
}

binomial_trait_type <- list(
  place = 1, description = "a binary trait", code = code_cases, fit = fit_logistic
)
