# The scan behind a result, set up to be run again and again.

# Returns the `null` model of the analysed samples, the `tests`, the asked `resamples`, and
# `run(null, ...)`, which scans under another model. `rows` are the result's own rows. Each of
# `turns` is a function that gives such a scan for the sets that share a model; see scan_turns().
held_scan <- function(rows, genotypes, null, sets, masks, tests, method, resamples, threads,
                      control, condition = NULL) {
  if (is.null(genotypes) || is.null(null) || is.null(sets)) {
    abort(
      "This correction repeats the scan, so it needs `genotypes`, `null` and `sets`.",
      "Give those that rv_scan() was given."
    )
  }
  check_rows_to_repeat(rows)
  null <- check_null(null)
  if (!drawn_type(null) %in% c("binary", "continuous")) {
    abort(
      sprintf("This correction cannot draw traits for %s.", describe_design(null)),
      "Use `correction = \"bonferroni\"` or `\"fdr\"`."
    )
  }
  condition <- as_condition(condition)
  check_control(control)
  threads <- as_threads(threads)
  options <- list(
    tests = tests_of_result(rows, tests), method = method, resamples = resamples,
    max_maf = check_numbers(unique(rows$max_maf), 0, 0.5, name = "result$max_maf"),
    masks = as_masks(masks), threads = threads, control = control
  )
  check_method(method, resamples, options$tests, null, control)
  genotypes <- rv_genotypes(genotypes)
  sets <- rv_sets(sets)
  matched <- match_conditioned(list(null), genotypes, condition, control, threads)[[1]]
  if (!genotypes$in_memory) {
    held <- hold_variants(genotypes, sets, matched$rows, options$max_maf, control, threads)
    genotypes <- held_genotypes(held, genotypes)
  }
  run <- function(null, changes = list(), only = NULL) {
    options[names(changes)] <- changes
    settings <- trait_settings(
      list(null), options$tests, options$method, options$resamples, options$max_maf, NULL, threads,
      FALSE, control
    )
    run_scan(genotypes, list(null), sets, settings, options$masks, NULL, only = only)
  }
  scan <- list(null = matched$null, tests = options$tests, resamples = resamples, run = run)
  rule <- variant_rule(control, options$max_maf)
  c(scan, list(turns = scan_turns(scan, matched, genotypes, sets, rule, threads)))
}

# With predictions, no one model can draw a trait for all chromosomes. So each has repeats of its
# own under its own model, and their scores are taken as independent, which errs on the safe side.
scan_turns <- function(scan, matched, genotypes, sets, rule, threads) {
  if (is.null(scan$null$predictions)) {
    return(list(function() scan))
  }
  source <- without_remarks(open_variants(genotypes, sets, matched$rows, rule, threads, TRUE))
  on.exit(source$close())
  columns <- without_remarks(scan_columns(list(matched), source))[[1]]
  lapply(unname(split(seq_along(columns), columns)), function(only) {
    function() {
      list(
        null = match_predicted(matched, columns[only[1]], genotypes)$null, tests = scan$tests,
        run = function(null, changes = list()) scan$run(null, changes, only)
      )
    }
  })
}

row_labels <- c("set", "mask", "max_maf", "test")

check_rows_to_repeat <- function(rows) {
  if (has_several_traits(rows)) {
    abort(
      "This correction repeats the scan of one trait, and `result` has several.",
      "Give the rows of one trait at a time, with that trait's model as `null`."
    )
  }
  check_has_columns(
    rows, c(row_labels, row_counts, "p_error", "resamples", "method"), "result",
    "Give the result of rv_scan() with all of its columns."
  )
  if (nrow(rows) == 0) abort("`result` has no rows.", "Give the whole result of rv_scan().")
}

tests_of_result <- function(rows, tests) {
  labels <- levels(rows$test)
  tests <- if (is.null(tests)) null_if_refused(as_tests(labels)) else as_tests(tests)
  if (!all(labels %in% names(tests))) {
    abort(
      sprintf("`tests` does not define all the tests of the result: %s.", some_of(labels, Inf)),
      "Give the `tests` that rv_scan() was given."
    )
  }
  tests[labels]
}

# `again` is the same scan, run with another seed.
check_reproduced <- function(rows, again, resamples) {
  keys <- row_keys(rows, row_labels)
  place <- match(keys, row_keys(again, row_labels))
  if (anyNA(place) || !all(seq_len(nrow(again)) %in% place)) {
    abort(
      sprintf(
        "The result's rows (%d) are not those that `sets` gives (%d).", nrow(rows), nrow(again)
      ),
      "Give the whole result, before any rows are picked, with the sets that it came from."
    )
  }
  again <- take_rows(again, place)
  refuse_rows(rows, counts_differ(rows, again), "variants or carriers", "genotypes, null, sets")
  refuse_rows(rows, methods_differ(rows, again, resamples), "methods or draws", "method, resamples")
  refuse_rows(rows, p_values_differ(rows, again), "p-values", "null, condition, tests, method")
}

counts_differ <- function(rows, again) {
  rowSums(abs(as.matrix(rows[row_counts]) - as.matrix(again[row_counts])) > 1e-6) > 0
}

# Which estimator finishes a small p-value can depend on the seed, and so can adaptive draws.
methods_differ <- function(rows, again, resamples) {
  (rows$method != again$method & rows$log10_p > -2) |
    (!is.null(resamples) & rows$resamples != again$resamples)
}

# A resampled adaptive test can be twofold off beyond its stated error; see rv_methods.
p_values_differ <- function(rows, again) {
  error <- rows$p_error / raw_p_values(rows) + again$p_error / again$p_value
  allowed <- ifelse(error > 0, log(4) + 5 * error, 1e-5)
  gap <- log(10) * abs(rows$log10_p - again$log10_p)
  is.na(rows$log10_p) != is.na(again$log10_p) | gap > allowed
}

refuse_rows <- function(rows, differs, what, suspects) {
  differs <- which(differs)
  if (length(differs) > 0) {
    abort(
      sprintf(
        "Repeating the scan gave other %s than the result has, in %s (%s).", what,
        count_of(length(differs), "row"), some_of(unique(rows$set[differs]))
      ),
      sprintf("Give the same %s and control that rv_scan() was given.", suspects)
    )
  }
}
