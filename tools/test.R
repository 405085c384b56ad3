# Runs the tests for tools/test and counts them, one for each test_that().
filter <- commandArgs(trailingOnly = TRUE)

results <- testthat::test_dir(
  file.path("tests", "testthat"),
  filter = if (length(filter) > 0) filter,
  package = "rarescore",
  load_package = "installed",
  reporter = testthat::SummaryReporter$new(show_praise = FALSE, max_reports = 50),
  stop_on_failure = FALSE
)

has_outcome <- function(classes) {
  vapply(results, function(test) any(vapply(test$results, inherits, NA, classes)), NA)
}
failed <- has_outcome(c("expectation_failure", "expectation_error"))
skipped <- has_outcome("expectation_skip") & !failed

cat(sprintf(
  "%d passed, %d failed, %d skipped\n", sum(!failed & !skipped), sum(failed), sum(skipped)
))
quit(status = as.integer(any(failed)))
