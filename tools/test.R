# Runs the tests for tools/test and counts them, one for each test_that() or skipped file.
filter <- commandArgs(trailingOnly = TRUE)

reporter <- testthat::SummaryReporter$new(show_praise = FALSE, max_reports = 50)
results <- testthat::test_dir(
  file.path("tests", "testthat"),
  filter = if (length(filter) > 0) filter,
  package = "rarescore",
  load_package = "installed",
  reporter = reporter,
  stop_on_failure = FALSE
)

has_outcome <- function(classes) {
  vapply(results, function(test) any(vapply(test$results, inherits, NA, classes)), NA)
}
failed <- has_outcome(c("expectation_failure", "expectation_error"))
skipped <- has_outcome("expectation_skip")
# A skip outside test_that() reaches the reporter, but is missing from the results.
skipped_files <- reporter$skips$size() - sum(skipped)

cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(!failed & !skipped), sum(failed), sum(skipped & !failed) + skipped_files
))
quit(status = as.integer(any(failed)))
