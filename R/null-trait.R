# Decides a trait's family, and codes the trait as numbers.

# `is_coded` says that a fitted model has read the trait already, so that no value means missing.
code_trait <- function(trait, name, family, is_coded = FALSE) {
  family <- family_name(family)
  if (inherits(trait, "Surv") || identical(family, "cox")) {
    return(code_survival(trait, name, family))
  }
  if (NCOL(trait) > 1) {
    abort(sprintf("The trait `%s` has several columns.", name), "Give one value for each sample.")
  }
  trait <- if (is.factor(trait)) droplevels(trait) else as.vector(trait)
  written <- trait
  if (!is_coded && all(family == "binomial")) trait <- read_codes(trait, name)
  values <- unique(trait[!is.na(trait)])
  if (is.null(family)) warn_of_stray_code(values, name)
  family <- family %||% guess_family(trait, values)
  if (family != "binomial") {
    return(list(y = code_numbers(trait, name, family), family = family))
  }
  code_cases(trait, written, case_value(trait, values, name), name, is_coded)
}

# A formula's cases are counted later, once the incomplete rows are known.
code_cases <- function(trait, written, case, name, is_coded) {
  y <- as.double(trait == case)
  is_recoded <- !(is.numeric(written) || is.logical(written)) || !identical(y, as.double(written))
  if (!is_coded) {
    return(list(y = y, family = "binomial", case = case, is_recoded = is_recoded))
  }
  if (is_recoded) report_cases(y, name, case)
  list(y = y, family = "binomial")
}

read_codes <- function(trait, name) {
  is_scale <- is.ordered(trait) && nlevels(trait) > 2
  if (is.character(trait) || (is.factor(trait) && !is_scale)) trait <- with_standard_codes(trait)
  if (is.numeric(trait)) without_missing_codes(trait, name) else trait
}

report_cases <- function(y, name, case) {
  inform(sprintf(
    "Reading %s in `%s` as a case: %s and %s.", some_of(case), name,
    count_of(sum(y == 1), "case"), count_of(sum(y == 0), "control")
  ))
}

guess_family <- function(trait, values) {
  if (length(values) > 2 && is.ordered(trait)) {
    "ordinal"
  } else if (length(values) > 2 && is.numeric(trait)) {
    "gaussian"
  } else {
    "binomial"
  }
}

code_numbers <- function(trait, name, family) {
  if (is.character(trait) || (is.factor(trait) && family != "ordinal")) {
    abort(
      sprintf("The trait `%s` is not numeric, so it cannot be of the family \"%s\".", name, family),
      "For an ordered trait, use ordered() with the levels in their order."
    )
  }
  y <- as.double(trait)
  if (family == "poisson" && any(y < 0 | y != round(y), na.rm = TRUE)) {
    abort(sprintf("The counts in `%s` must be whole numbers, 0 or more.", name))
  }
  if (family == "ordinal" && length(unique(y)) > 50) {
    abort(sprintf("`%s` has more than 50 levels.", name), "Use `rank_normal = TRUE` instead.")
  }
  y
}

code_survival <- function(trait, name, family) {
  if (!isTRUE(attr(trait, "type") %in% c("right", "counting")) || !all(family == "cox")) {
    abort(
      sprintf("The trait `%s` and its family do not make a Cox model.", name),
      "Give Surv(time, event) or Surv(entry, time, event), and leave `family` out."
    )
  }
  # Times that differ only by rounding are tied, as they are in coxph().
  times <- unclass(survival::aeqSurv(trait))
  entry <- if (ncol(times) == 3) times[, 1] else rep(-Inf, nrow(times))
  list(
    y = replace(unname(times[, "status"]), is.na(trait), NA), family = "cox",
    follow_up = list(entry = unname(entry), exit = unname(times[, ncol(times) - 1]))
  )
}

family_name <- function(family) {
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  if (inherits(family, "family")) {
    links <- c(binomial = "logit", gaussian = "identity", poisson = "log")
    if (!isTRUE(links[family$family] == family$link)) {
      abort(
        sprintf("The %s family with the %s link is not supported.", family$family, family$link),
        "Use binomial(), gaussian() or poisson(), with their default links."
      )
    }
    family <- family$family
  }
  if (!is.null(family)) check_choice(family, c("binomial", "gaussian", "poisson", "ordinal", "cox"))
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
      "Code cases as 1 and controls as 0, or pass `family = \"gaussian\"` for a quantitative trait."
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
