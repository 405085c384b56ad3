# Turns the engine's columns into the result table.

# The columns of a chunk's rows, each as its NA.
chunk_columns <- list(
  set = NA_integer_, mask = NA_character_, max_maf = NA_real_, n_variants = NA_integer_,
  mac = NA_real_, n_carriers = NA_integer_, test = NA_integer_, component = NA_character_,
  statistic = NA_real_, log_p = NA_real_, mid_ratio = NA_real_, relative_error = NA_real_,
  log_map = NA_real_, resamples = NA_real_, method = NA_character_, best = NA_character_,
  status = NA_character_, beta = NA_real_, beta_se = NA_real_, own_n_variants = NA_real_,
  own_n_carriers = NA_real_, own_mac = NA_real_, quality_p = NA_real_, quality_bias = NA_real_
)

# A chunk's rows with just those columns. One that an earlier release left in a checkpoint has NA in
# the columns that were added since.
with_chunk_columns <- function(rows) {
  absent <- setdiff(names(chunk_columns), names(rows))
  rows[absent] <- lapply(chunk_columns[absent], rep, length(rows$set))
  rows[names(chunk_columns)]
}

chunk_rows <- function(result, units) {
  unit <- result$rows$set
  c(
    lapply(units[c("set", "mask", "max_maf", "n_variants", "mac")], `[`, unit),
    list(n_carriers = result$n_carriers[unit]),
    result$rows[names(result$rows) != "set"]
  )
}

# A margin runs as a test of its own, and is shown as one more component of the test that has it.
margins_as_components <- function(rows, tests) {
  margin <- vapply(tests, function(test) paste(test$margin_label, collapse = ""), "")[rows$test]
  if (!any(nzchar(margin))) {
    return(rows)
  }
  shown <- !nzchar(margin) | !nzchar(rows$component)
  rows$component[nzchar(margin)] <- margin[nzchar(margin)]
  lapply(rows, `[`, shown)
}

as_result <- function(parts, sets, settings, too_large) {
  parts <- lapply(parts, with_chunk_columns)
  rows <- if (length(parts) == 1) parts[[1]] else join_columns(parts)
  if (is.unsorted(rows$set)) rows <- take_rows(rows, order(rows$set))
  rows <- margins_as_components(rows, settings$tests)
  tested <- !is.na(rows$log_p)
  if_tested <- function(values) replace(values, !tested, NA)
  if_given <- function(text) replace(text, !nzchar(text), NA)
  from_log <- function(log_p) replace(pmax(exp(log_p), .Machine$double.xmin), is.na(log_p), NA)
  log_p <- pmin(rows$log_p, 0)
  # A test with a threshold, a mask or zero weights of its own has its own counts.
  own <- function(count) {
    counted <- rows[[paste0("own_", count)]]
    ifelse(is.na(counted), rows[[count]], counted)
  }
  known <- function(values) replace(values, is.na(values), NA)

  columns <- c(
    lapply(sets[c("set", "chrom", "start", "end")], `[`, rows$set),
    list(mask = rows$mask, max_maf = rows$max_maf, test = names(settings$tests)[rows$test]),
    if (settings$components) list(component = if_given(rows$component)),
    list(
      n_variants = as.integer(own("n_variants")), n_carriers = as.integer(own("n_carriers")),
      mac = own("mac"), statistic = if_tested(rows$statistic),
      p_value = from_log(log_p), log10_p = if_tested(log_p / log(10)),
      p_mid = from_log(log_p + log(rows$mid_ratio)), map = from_log(rows$log_map),
      p_error = if_tested(rows$relative_error * exp(log_p)), resamples = rows$resamples,
      method = if_given(rows$method), best = if_given(rows$best),
      beta = known(rows$beta), beta_se = known(rows$beta_se), status = rows$status,
      quality_p = rows$quality_p, quality_bias = rows$quality_bias
    )
  )
  unread <- rows$set %in% too_large
  columns$status[unread] <- "too_large"
  columns[row_counts] <- lapply(columns[row_counts], replace, unread, NA)
  structure(columns, class = c("rv_result", "data.frame"), row.names = c(NA, -length(log_p)))
}

row_counts <- c("n_variants", "n_carriers", "mac")
