# The words and numbers that people write for cases, controls and missing values.

# Each case's word, named by its control's.
case_words <- c(
  control = "case", controls = "cases", ctrl = "case", unaffected = "affected", no = "yes", n = "y",
  false = "true", f = "t"
)

# One spelling for each value of a text trait that has only known codes: "Case" and "CASE " are the
# same, and "1" is a number. Any other trait is returned as it is.
with_standard_codes <- function(trait) {
  written <- unique(as.character(trait))
  words <- tolower(trimws(written))
  words[words %in% c(tolower(missing_marks), "-9", "unknown", "missing")] <- NA
  if (all(words %in% c(0:2, NA)) && "1" %in% words) {
    words <- as.numeric(words)
  } else if (is.null(case_word(words))) {
    return(trait)
  }
  words[match(as.character(trait), written)]
}

case_word <- function(words) {
  words <- words[!is.na(words)]
  fits <- mapply(function(...) all(words %in% c(...)), case_words, names(case_words))
  if (any(fits)) case_words[[which(fits)[1]]]
}

without_missing_codes <- function(trait, name) {
  values <- unique(trait[!is.na(trait)])
  if (length(values) <= 2 || !all(values %in% c(-9, 0:2))) {
    return(trait)
  }
  codes <- intersect(c(-9, if (all(1:2 %in% values)) 0), values)
  inform(
    sprintf(
      "Reading %s in `%s` as missing, as PLINK does, for %s.", paste(codes, collapse = " and "),
      name, count_of(sum(trait %in% codes), "sample")
    ),
    "Pass `family = \"gaussian\"` if the trait is quantitative."
  )
  replace(trait, trait %in% codes, NA)
}

# 0, 1 and 2 may be a count, but 0, 1 and 9 is hardly a measurement.
warn_of_stray_code <- function(values, name) {
  if (!is.numeric(values) || length(values) != 3) {
    return(invisible())
  }
  stray <- setdiff(values, if (0 %in% values) 0:1 else 1:2)
  if (length(stray) == 1 && (stray < 0 || stray > 3)) {
    warn(
      sprintf("`%s` looks binary, but it also holds %s, so it is quantitative.", name, stray),
      "If that means missing, set it to NA. Otherwise pass `family = \"gaussian\"`."
    )
  }
}

# "m" beside "M" would be a group of its own.
warn_of_split_levels <- function(column, name) {
  levels <- if (is.character(column) || is.factor(column)) unique(as.character(column))
  plain <- tolower(trimws(levels))
  if (anyDuplicated(plain) > 0) {
    alike <- levels[plain %in% plain[duplicated(plain)]]
    warn(
      sprintf("`%s` has values that differ only in case or spaces: %s.", name, some_of(alike, 4)),
      "They are taken as different groups. If they are not, spell them alike."
    )
  }
}

# -9 may be a measurement or PLINK's missing value, and only the user knows which. Its longer
# relatives are mentioned only where they stand apart.
report_missing_codes <- function(values, name) {
  if (!is.numeric(values) || is.object(values)) {
    return(invisible())
  }
  for (code in intersect(c(-9, -99, -999, -9999), values[which(values <= -9)])) {
    is_apart <- !any(values != code & abs(values - code) <= abs(code) / 4, na.rm = TRUE)
    found <- sprintf("`%s` is %d for %s", name, code, count_of(sum(values %in% code), "sample"))
    remedy <- "It is taken as a value. If it means missing, set it to NA."
    if (is_apart) {
      warn(paste0(found, ", and no other value is near."), remedy)
    } else if (code == -9) {
      inform(paste0(found, "."), remedy)
    }
  }
}
