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
  if (!is_coded && is.numeric(trait) && all(family == "binomial")) {
    trait <- without_missing_codes(trait, name)
  }
  values <- unique(trait[!is.na(trait)])
  family <- family %||% guess_family(trait, values)
  list(y = code_values(trait, values, name, family), family = family)
}

code_values <- function(trait, values, name, family) {
  if (family == "binomial") code_cases(trait, values, name) else code_numbers(trait, name, family)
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

without_missing_codes <- function(trait, name) {
  values <- unique(trait[!is.na(trait)])
  if (length(values) > 2 && all(values %in% c(-9, 0:2))) {
    codes <- intersect(c(-9, if (all(1:2 %in% values)) 0), values)
    inform(
      sprintf(
        "Reading %s in `%s` as missing, as PLINK does.", paste(codes, collapse = " and "), name
      ),
      "Pass `family = \"gaussian\"` if the trait is quantitative."
    )
    return(replace(trait, trait %in% codes, NA))
  }
  if (-9 %in% values && !any(abs(setdiff(values, -9) + 9) <= 2)) {
    warn(
      sprintf(
        "`%s` is -9 for %s, and no other value is near.", name,
        count_of(sum(trait %in% -9), "sample")
      ),
      "It is taken as a value. If it means missing, set it to NA."
    )
  }
  trait
}

family_name <- function(family) {
  if (is.function(family)) family <- family()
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

code_cases <- function(trait, values, name) {
  if (length(values) < 2 || is.logical(trait) || (is.numeric(trait) && all(values %in% 0:1))) {
    return(as.double(if (is.numeric(trait) || is.logical(trait)) trait else trait == values[1]))
  }
  case <- case_value(trait, values)
  if (length(case) != 1) {
    abort(
      sprintf("Cannot tell the cases from the controls in `%s`: %s.", name, some_of(values, 6)),
      "Code cases as 1 and controls as 0, or pass `family = \"gaussian\"` for a quantitative trait."
    )
  }
  inform(sprintf("Reading %s in `%s` as a case.", some_of(case), name))
  as.double(trait == case)
}

case_value <- function(trait, values) {
  if (length(values) != 2) {
    return(NULL)
  }
  words <- tolower(values)
  if (setequal(words, c("case", "control")) || setequal(words, c("affected", "unaffected"))) {
    values[words %in% c("case", "affected")]
  } else if (is.factor(trait)) {
    levels(trait)[2]
  } else if (setequal(words, c("1", "2"))) {
    values[words == "2"]
  }
}
