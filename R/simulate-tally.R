# Counts rejections as the replicates go by, so that a million of them need no more memory than one.

# `rows` are the result rows of one set.
new_tally <- function(rows, alpha, mid_p) {
  labels <- as.data.frame(rows)[intersect(c("max_maf", "test", "component"), names(rows))]
  list(
    alpha = alpha, mid_p = mid_p, labels = labels, tested = numeric(nrow(labels)),
    rejected = matrix(0, nrow(labels), length(alpha)), reasons = character()
  )
}

add_to_tally <- function(tally, rows) {
  tested <- !is.na(column_or(rows, "log10_p", NA))
  tally$reasons <- union(tally$reasons, rows$status[!tested])
  if (!any(tested)) {
    return(tally)
  }
  rows <- take_rows(rows, tested)
  tally <- with_new_labels(tally, rows)
  place <- match(row_keys(rows, names(tally$labels)), row_keys(tally$labels, names(tally$labels)))
  log10_p <- if (tally$mid_p) log10_mid_p(rows) else rows$log10_p
  count <- function(chosen) tabulate(place[chosen], nrow(tally$labels))
  for (level in seq_along(tally$alpha)) {
    rejected <- at_most(log10_p, log10(tally$alpha[level]))
    tally$rejected[, level] <- tally$rejected[, level] + count(rejected)
  }
  tally$tested <- tally$tested + count(TRUE)
  tally
}

# The components of a test may depend on the data, and so first turn up in any replicate.
with_new_labels <- function(tally, rows) {
  columns <- names(tally$labels)
  keys <- row_keys(rows, columns)
  fresh <- !duplicated(keys) & !keys %in% row_keys(tally$labels, columns)
  tally$labels <- rbind(tally$labels, rows[fresh, columns, drop = FALSE])
  tally$tested <- c(tally$tested, numeric(sum(fresh)))
  tally$rejected <- rbind(tally$rejected, matrix(0, sum(fresh), length(tally$alpha)))
  tally
}

power_table <- function(tally, replicates) {
  tests <- row_keys(tally$labels, c("max_maf", "test"))
  row <- rep(order(match(tests, tests)), each = length(tally$alpha))
  level <- rep_len(seq_along(tally$alpha), length(row))
  power <- tally$rejected[cbind(row, level)] / replicates
  plain_table(c(take_rows(tally$labels, row), list(
    alpha = tally$alpha[level], power = power, power_error = sqrt(power * (1 - power) / replicates),
    replicates = rep(replicates, length(row)), untested = replicates - tally$tested[row]
  )))
}

report_untested <- function(tally, replicates) {
  untested <- max(replicates - tally$tested[!is_component(tally$labels)])
  if (untested > 0) {
    inform(
      sprintf(
        "Up to %s of %s gave a test no p-value (%s).", with_commas(untested),
        count_of(replicates, "replicate"), some_of(tally$reasons, Inf)
      ),
      "They count as not rejected; the column `untested` has their number for each test."
    )
  }
}

# Otherwise too few draws would pass for a test with no power.
warn_of_too_few_draws <- function(tally, resamples) {
  never <- tally$alpha[colSums(tally$rejected) == 0]
  unreachable <- if (!is.null(resamples)) never[never < 1 / (resamples + 1)]
  if (length(unreachable) > 0) {
    warn(
      sprintf(
        "A p-value counted from %s cannot reach `alpha` = %s.", count_of(resamples, "draw"),
        toString(unreachable)
      ),
      "Raise `resamples`, or leave it NULL."
    )
  }
}
