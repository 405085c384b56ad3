# Decides whether a trait is binary, and codes it as numbers.

code_trait <- function(trait, name, family) {
  if (!is.null(dim(trait)) && ncol(trait) > 1) {
    abort(sprintf("The trait `%s` has several columns.", name), "Give one value for each sample.")
  }
  if (is.factor(trait)) trait <- droplevels(trait) else trait <- as.vector(trait)
  if (is.numeric(trait) && (is.null(family) || is_binomial(family))) {
    trait <- without_missing_codes(trait, name)
  }
  values <- unique(trait[!is.na(trait)])
  binary <- if (is.null(family)) length(values) <= 2 || !is.numeric(trait) else is_binomial(family)
  if (!binary && !is.numeric(trait) && !is.logical(trait)) {
    abort(sprintf("The trait `%s` is not numeric, so it cannot be quantitative.", name))
  }
  list(y = if (binary) code_cases(trait, values, name) else as.double(trait), binary = binary)
}

without_missing_codes <- function(trait, name) {
  values <- unique(trait[!is.na(trait)])
  if (length(values) > 2 && all(values %in% c(-9, 0:2))) {
    codes <- intersect(c(-9, if (all(1:2 %in% values)) 0), values)
    inform(
      sprintf("Reading %s in `%s` as missing, as PLINK does.", paste(codes, collapse = " and "), name),
      "Pass `family = \"gaussian\"` if the trait is quantitative."
    )
    return(replace(trait, trait %in% codes, NA))
  }
  if (-9 %in% values && !any(abs(setdiff(values, -9) + 9) <= 2)) {
    warn(
      sprintf("`%s` is -9 for %s, and no other value is near.", name, count_of(sum(trait %in% -9), "sample")),
      "It is taken as a value. If it means missing, set it to NA."
    )
  }
  trait
}

is_binomial <- function(family) {
  if (is.function(family)) family <- family()
  if (inherits(family, "family")) {
    if (!paste(family$family, family$link) %in% c("binomial logit", "gaussian identity")) {
      abort(
        sprintf("The %s family with the %s link is not supported.", family$family, family$link),
        "Use binomial() or gaussian(), with their default links."
      )
    }
    family <- family$family
  }
  check_choice(family, c("binomial", "gaussian")) == "binomial"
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
