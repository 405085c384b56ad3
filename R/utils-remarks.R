# Messages and warnings that are held back, to be said once. A remark has `text` and `is_warning`.

# The `value` of `code`, and the `remarks` that it made. They go with a chunk's notes, so that they
# are heard once, and from a worker too.
held_remarks <- function(code) {
  remarks <- list()
  hold <- function(is_warning) {
    function(condition) {
      text <- sub("\n$", "", conditionMessage(condition))
      remarks <<- c(remarks, list(list(text = text, is_warning = is_warning)))
      invokeRestart(if (is_warning) "muffleWarning" else "muffleMessage")
    }
  }
  value <- withCallingHandlers(
    code,
    rarescore_warning = hold(TRUE), rarescore_message = hold(FALSE)
  )
  list(value = value, remarks = remarks)
}

say_remark <- function(remark, ...) {
  if (remark$is_warning) warn(remark$text, ...) else inform(remark$text, ...)
}

# Remarks that differ only in their numbers, quoted names and plurals are of one kind.
remark_kind <- function(remark) {
  forms <- c(
    "\"(?:[^\"\\\\]|\\\\.)*\"|`[^`]*`" = "#", "-?[0-9][0-9,]*([.][0-9]+)?(e[-+]?[0-9]+)?" = "#",
    "(?<=depends on ).*(?=: )" = "#", "#((, | and | or )(#|[.]{3}))+" = "#", "s\\b" = ""
  )
  text <- remark$text
  for (form in names(forms)) text <- gsub(form, forms[[form]], text, perl = TRUE, useBytes = TRUE)
  paste(remark$is_warning, text)
}

# The places of the `remarks` of each kind.
remarks_by_kind <- function(remarks) {
  kinds <- vapply(remarks, remark_kind, "")
  unname(split(seq_along(remarks), match(kinds, kinds)))
}

# `remarks` has a list of remarks for each trait, by name. Each kind is said once, by an example.
report_over_traits <- function(remarks) {
  traits <- rep(names(remarks), lengths(remarks))
  remarks <- unlist(unname(remarks), recursive = FALSE)
  for (places in remarks_by_kind(remarks)) {
    names <- unique(traits[places])
    example <- remarks[[places[1]]]
    example$text <- sprintf("Trait %s: %s", some_of(names[1]), example$text)
    say_remark(example, if (length(names) > 1) {
      sprintf("Likewise for %s in all (%s).", count_of(length(names), "trait"), some_of(names, 5))
    })
  }
}

# The value of `code`, which may say the same of each of a file's many columns.
with_few_remarks <- function(code) {
  held <- held_remarks(code)
  for (places in remarks_by_kind(held$remarks)) {
    if (length(places) <= 3) {
      for (remark in held$remarks[places]) say_remark(remark)
    } else {
      more <- sprintf("There are %s more like this.", with_commas(length(places) - 1))
      say_remark(held$remarks[[places[1]]], more)
    }
  }
  held$value
}
