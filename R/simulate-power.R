#' Estimate power or size by simulation
#'
#' Simulates many studies of one design, tests each as [rv_test()] would, and counts the p-values
#' that are at most `alpha`. For a design with no effects, that is the size. The null model holds
#' all of the design's covariates.
#'
#' The result depends only on the arguments and the seed, not on the threads. One seed gives the
#' same studies whatever the tests and the method, so that two calls compare them on the same data.
#'
#' Case-control studies without covariates share one null model, and are tested in batches. Other
#' designs fit a model for each study, which takes a few milliseconds. A number for `resamples`
#' saves the time that adaptive resampling spends on p-values far below `alpha`.
#'
#' @param alpha A numeric vector of significance levels, above 0 and at most 1.
#' @param replicates A whole number: how many studies to simulate.
#' @param mid_p `TRUE` or `FALSE`: whether to use mid-p-values, where there are any.
#' @inheritParams rv_simulate
#' @inheritParams rv_scan
#' @return A data frame with a row for every cut-off, test, component and level.
#'
#' | Column | Meaning |
#' |---|---|
#' | `max_maf`, `test`, `alpha` | what was asked; also `component`, with `components = TRUE` |
#' | `power` | the share of all replicates that were rejected |
#' | `power_error` | its binomial standard error, which is 0 if none or all were |
#' | `replicates` | the studies simulated |
#' | `untested` | those that gave no p-value, which count as not rejected |
#' @family simulation
#' @examples
#' design <- rv_design(cases = 500, frequency = 0.001 * 1:10, effects = log(2))
#' rv_power(design, c("burden", "skat"), "asymptotic", alpha = c(0.05, 0.001), replicates = 200)
#' rv_power(design, rv_aspu(1:3), resamples = 199, replicates = 100, components = TRUE)
#' @export
rv_power <- function(design, tests = "aspu", method = "auto", resamples = NULL, max_maf = 0.5,
                     seed = NULL, threads = NULL, ..., alpha = 0.05, replicates = 1000,
                     mid_p = FALSE, components = FALSE, control = rv_control()) {
  check_dots_empty(...)
  check_study_design(design)
  check_share(alpha, several = TRUE)
  check_number(replicates, 1, 1e9, whole = TRUE)
  check_flag(mid_p)
  seed <- as_seed(seed)
  options <- list(
    tests = as_tests(tests), method = method, resamples = resamples, max_maf = max_maf,
    threads = threads, components = components, control = control
  )
  notes <- held_warnings()
  tally <- notes$quietly(new_tally(trial_rows(design, options), unique(alpha), mid_p))

  test_batch <- batch_tester(design, options, notes)
  size <- studies_per_batch(design)
  bar <- cli::cli_progress_bar("Simulating", total = replicates)
  with_own_stream(seed, for (batch in seq_len(ceiling(replicates / size))) {
    count <- min(size, replicates - (batch - 1) * size)
    studies <- lapply(seq_len(count), function(index) draw_study(design))
    tally <- add_to_tally(tally, test_batch(studies, small_seed(seed) + batch))
    cli::cli_progress_update(count, id = bar)
  })
  notes$report()
  report_untested(tally, replicates)
  warn_of_too_few_draws(tally, resamples)
  power_table(tally, replicates)
}

# Enough to spread the cost of a call, and few enough to keep their genotypes small.
studies_per_batch <- function(design) max(1, min(200, 2e5 %/% design$n))

# Tests a set with no carriers. That checks the options before any work starts, and lists the rows
# that the result must have even if no study can be tested.
trial_rows <- function(design, options) {
  trait <- if (design$binary) c(0, 1, 0, 1) else c(1, 2, 3, 4)
  options$tests <- lapply(options$tests, without_weight_vectors)
  null <- rv_null(y ~ 1, data.frame(y = trait))
  do.call(rv_test, c(list(matrix(0, 4, 1), null, seed = 1), options))
}

# A vector of weights belongs to the columns of one study's matrix, and fits no other.
without_weight_vectors <- function(test) {
  if (is.numeric(test[["weights"]])) test$weights <- "flat"
  nested <- vapply(test, is.list, NA)
  test[nested] <- lapply(test[nested], without_weight_vectors)
  test
}

# Returns a function from studies and a seed to their result rows. Either way of testing gives the
# same rows, since a row depends only on its own data and the seed.
batch_tester <- function(design, options, notes) {
  shares_null <- !is.null(design$cases) && is.null(design$covariates)
  if (shares_null && identical(options$tests, lapply(options$tests, without_weight_vectors))) {
    null <- rv_null(y ~ 1, data.frame(y = case_control_labels(design)))
    return(function(studies, seed) notes$quietly(test_together(studies, null, options, seed)))
  }
  family <- if (design$binary) "binomial" else "gaussian"
  function(studies, seed) {
    rows <- notes$quietly(lapply(studies, test_alone, family, options, seed))
    data.table::setDF(data.table::rbindlist(rows, fill = TRUE))
  }
}

test_together <- function(studies, null, options, seed) {
  widths <- vapply(studies, `[[`, 0L, "columns")
  offsets <- cumsum(widths) - widths
  alleles <- join_alleles(Map(function(study, offset) {
    list(holder = study$alleles$holder, variant = study$alleles$variant + offset)
  }, studies, offsets))
  genotypes <- allele_matrix(alleles, nobs(null), sum(widths))
  sets <- split(seq_len(sum(widths)), rep(seq_along(studies), widths))
  do.call(rv_scan, c(list(genotypes, null, sets, seed = seed), options))
}

# A simulated trait has one residual variance, so none need be looked for.
test_alone <- function(study, family, options, seed) {
  variance <- if (family == "gaussian") ~1
  null <- null_if_refused(rv_null(y ~ ., study_data(study), family, variance = variance))
  if (is.null(null)) {
    return(data.frame(status = "no_null_model"))
  }
  do.call(rv_test, c(list(study_genotypes(study), null, seed = seed), options))
}
