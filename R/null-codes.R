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
  values <- known_values(trait)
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
