# Errors, warnings and messages. Each argument is one sentence: the cause first, then the remedy.
# They are pasted as they are, so a path or an ID that holds braces or per cent signs is safe.

abort <- function(...) {
  stop(errorCondition(paste(c(...), collapse = "\n"), class = "rarescore_error"))
}

warn <- function(...) {
  warning(warningCondition(paste(c(...), collapse = "\n"), class = "rarescore_warning"))
}

inform <- function(...) {
  condition <- simpleMessage(paste0(paste(c(...), collapse = "\n"), "\n"))
  class(condition) <- c("rarescore_message", class(condition))
  message(condition)
}

# format() would turn 100000 into "1e+05".
with_commas <- function(n) formatC(n, format = "f", digits = 0, big.mark = ",")

# "1 sample", "2,548 samples".
count_of <- function(n, noun, plural = paste0(noun, "s")) {
  paste(with_commas(n), if (n == 1) noun else plural)
}

# The first few values, quoted, for use inside a sentence.
some_of <- function(values, most = 3) {
  shown <- encodeString(as.character(utils::head(values, most)), quote = "\"")
  paste(c(shown, if (length(values) > most) "..."), collapse = ", ")
}

capitalised <- function(text) paste0(toupper(substr(text, 1, 1)), substring(text, 2))

# NULL in place of one of the package's own errors, such as that a simulated trait is constant.
null_if_refused <- function(code) tryCatch(code, rarescore_error = function(condition) NULL)
