# Turns the columns of a result into lines of text.

# Two significant digits, worked out on the log scale so that 1e-400 prints as such.
format_log10_p <- function(log10_p) {
  text <- sprintf("%#.2g", 10^log10_p)
  tiny <- is.finite(log10_p) & log10_p < -3
  exponent <- floor(log10_p[tiny])
  mantissa <- round(10^(log10_p[tiny] - exponent), 1)
  carried <- mantissa >= 10
  text[tiny] <- sprintf("%.1fe%03.0f", ifelse(carried, 1, mantissa), exponent + carried)
  text
}

format_bounded <- function(log10_p, is_bound) {
  paste0(ifelse(is_bound, "<", ""), format_log10_p(log10_p))
}

shorten <- function(text) {
  most <- 24
  long <- nchar(text, "width") > most
  text[long] <- paste0(strtrim(text[long], most - 3), "...")
  text
}

format_cells <- function(values) {
  if (!is.numeric(values)) {
    return(shorten(ifelse(is.na(values), "", encodeString(as.character(values)))))
  }
  whole <- all(values == round(values) & abs(values) < 1e15, na.rm = TRUE)
  sprintf(if (whole) "%.0f" else "%.3g", as.numeric(values))
}

# One column under its heading, all of one width.
format_column <- function(name, x) {
  cells <- if (name == "p_value") {
    format_bounded(result_log10_p(x), is_bound(x))
  } else if (name %in% c("p_mid", "p_adjusted")) {
    format_log10_p(log10(x[[name]]))
  } else {
    format_cells(x[[name]])
  }
  is_number <- name == "p_value" || is.numeric(x[[name]])
  format(c(name, cells), justify = if (is_number) "right" else "left")
}

# Prints as many of `columns` as fit the console, and returns their names.
print_columns <- function(x, columns) {
  text <- lapply(columns, format_column, x)
  widths <- vapply(text, function(cells) nchar(cells[1], "width"), 0)
  essential <- c(
    "set", "p_value", "trait", "p_adjusted", "test", "component", "mask", "max_maf", "status"
  )
  by_need <- order(match(columns, essential))
  fitting <- max(1, sum(cumsum(widths[by_need] + 2) - 2 <= getOption("width")))
  kept <- sort(by_need[seq_len(fitting)])
  writeLines(trimws(do.call(paste, c(text[kept], sep = "  ")), "right"))
  columns[kept]
}

rows_to_print <- function(n, x) {
  if (is.null(n)) n <- if (nrow(x) <= 20) 20 else 10
  check_number(n, 1, Inf, whole = TRUE)
}

print_wrapped <- function(text, indent = 0) {
  writeLines(strwrap(text, getOption("width"), indent = indent, exdent = indent + 2))
}

# The columns worth a first look: those that say something about these rows.
telling_columns <- function(x) {
  varies <- function(name) if (length(unique(x[[name]])) > 1) name
  is_filled <- function(name) if (!all(is.na(x[[name]]))) name
  columns <- c(
    varies("trait"), "set", varies("mask"), varies("max_maf"), "test", is_filled("component"),
    "n_variants", "mac", "p_value", "p_adjusted", "method", is_filled("best"),
    if (!all(x[["status"]] %in% "ok")) "status"
  )
  intersect(columns, names(x))
}
