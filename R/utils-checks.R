# Type checks for the arguments of public functions. Each returns its argument.

describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.atomic(x) && is.null(dim(x)) && length(x) %in% 1:3) {
    paste(deparse(as.vector(x), control = NULL), collapse = "")
  } else {
    sprintf("an object of class \"%s\" and length %d", class(x)[1], length(x))
  }
}

refuse_argument <- function(x, name, expected) {
  abort(sprintf("`%s` must be %s, not %s.", name, expected, describe_value(x)))
}

check_flag <- function(x, name = deparse(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) refuse_argument(x, name, "TRUE or FALSE")
  x
}

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

are_filled_strings <- function(x) is.character(x) && length(x) > 0 && !anyNA(x) && all(nzchar(x))

is_filled_string <- function(x) length(x) == 1 && are_filled_strings(x)

has_own_names <- function(x) are_filled_strings(names(x)) && anyDuplicated(names(x)) == 0

check_string <- function(x, name = deparse(substitute(x))) {
  if (!is_filled_string(x)) refuse_argument(x, name, "one string")
  x
}

check_choice <- function(x, choices, name = deparse(substitute(x))) {
  if (!is_string(x) || !x %in% choices) {
    refuse_argument(x, name, paste("one of", some_of(choices, Inf)))
  }
  x
}

is_countable <- function(x) is.numeric(x) || is.logical(x)

are_numbers <- function(x, lower, upper, whole = FALSE) {
  is.numeric(x) && length(x) > 0 && !anyNA(x) &&
    all(x >= lower & x <= upper & (!whole | x == round(x)))
}

describe_range <- function(noun, lower, upper, whole) {
  sprintf("%s%s from %s to %s", if (whole) "whole " else "", noun, format(lower), format(upper))
}

check_number <- function(x, lower, upper, whole = FALSE, name = deparse(substitute(x))) {
  if (length(x) != 1 || !are_numbers(x, lower, upper, whole)) {
    refuse_argument(x, name, paste("one", describe_range("number", lower, upper, whole)))
  }
  x
}

check_numbers <- function(x, lower, upper, whole = FALSE, name = deparse(substitute(x))) {
  if (!are_numbers(x, lower, upper, whole)) {
    refuse_argument(x, name, describe_range("numbers", lower, upper, whole))
  }
  x
}

# For significance levels, and other shares that cannot be 0.
check_share <- function(x, several = FALSE, name = deparse(substitute(x))) {
  if (!are_numbers(x, 0, 1) || any(x == 0) || (!several && length(x) > 1)) {
    noun <- if (several) "numbers" else "one number"
    refuse_argument(x, name, paste(noun, "above 0 and at most 1"))
  }
  x
}

check_table_or_string <- function(x, name = deparse(substitute(x))) {
  if (!is.null(x) && !is.data.frame(x) && !is_filled_string(x)) {
    refuse_argument(x, name, "NULL, a data frame or one string")
  }
  x
}

# A misspelt argument would otherwise vanish into `...`.
check_dots_empty <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- names(match.call(expand.dots = FALSE)$...)
  given <- given[nzchar(given)]
  abort(
    if (length(given) > 0) {
      sprintf("Unknown argument: %s.", paste0("`", given, "`", collapse = ", "))
    } else {
      "There are more arguments than this function takes."
    },
    "Check the spelling against the help page."
  )
}
