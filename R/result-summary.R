#' Summarise a scan
#'
#' For each test: how many sets were tested and by which methods, why the others were not, the
#' significance threshold, how many pass it, the genomic inflation and the top sets.
#'
#' The threshold is `alpha` over the effective number of tests ([rv_effective_tests()]) among the
#' p-values of that test, all its masks and cut-offs together. It does not correct for running
#' several tests. Rows of components are left out. With a few traits, each trait's tests are
#' summarised apart, and `tests` starts with a column `trait`.
#'
#' Genomic inflation is the chi-square quantile (one degree of freedom) of the median p-value over
#' that of 0.5. Sets with few carriers have discrete p-values, whose median says nothing of
#' confounding. A p-value counts as discrete if it is 1, or if its own value has a chance above 5%
#' under the null hypothesis. The inflation is `NA`, and the printed summary says why, where most
#' p-values are discrete, or where enough are to pull an inflation of 1 below 0.8. Summarise the
#' sets with many carriers to get a figure, or use `mid_p = TRUE` where the discrete ones are a
#' minority.
#'
#' @section Many traits:
#' More than five traits are summarised as a phenome. Each test then has one threshold: `alpha` over
#' the effective number of its p-values in all the traits. A hit is a trait and a set with a p-value
#' below it. The traits count as independent, so the threshold is strict where many are alike. The
#' printed summary gives each test's hits, the traits that have them, the traits with unusual
#' inflation, and the top pairs of a trait and a set.
#'
#' An inflation is unusual if it is above 1.1 and higher than chance explains, or below 0.8 times
#' the lowest that chance explains. Chance is judged at the level `alpha` over all the traits, for
#' independent sets. With 1,000 traits, the limits are 0.38 and 1.84 for 200 sets, and 0.75 and 1.1
#' for 20,000. Look at such a trait alone, as in `plot(hits[hits$trait == "008.6", ])`.
#'
#' @param object An `rv_result`, from `rv_scan()` or `rv_test()`.
#' @param alpha A number above 0 and at most 1: the family-wise error rate of each test.
#' @param top A whole number: how many of each test's best sets to list.
#' @param mid_p `TRUE` or `FALSE`: whether to use mid-p-values, in the rows that have them.
#' @param x An `rv_summary`.
#' @param ... Must be empty for `summary()`; ignored by `print()`.
#' @param phenome `TRUE` or `FALSE`: whether to take the traits together, as under "Many traits".
#'   `NULL` does so for more than five.
#' @return An `rv_summary`, a list of:
#' * `tests`: a data frame with a row for each test and the columns `test`, `n_sets`, `n_rows`,
#'   `n_tested` (rows with a p-value), `n_effective`, `threshold`, `n_significant` (rows below it),
#'   `inflation` and `n_discrete` (rows with a discrete p-value);
#' * `statuses`, `methods`: tables that count each test's rows;
#' * `top`: a data frame of each test's best rows, ranked by the p-value in use;
#' * `alpha`, `mid_p`: as given.
#'
#' For a phenome these still describe each trait apart, and there are four more data frames:
#' * `phenome`: a row for each test, with `test`, `n_traits`, `n_sets`, `n_tested`, `n_effective`,
#'   `threshold` (over all traits), `n_hits` and `inflation` (the median of the traits');
#' * `traits`: a row for each trait and test, with `trait`, `test`, `n_hits`, the best `set` and its
#'   `log10_p`, `inflation`, and whether that is `unusual`;
#' * `hits`: all the result's rows that pass the threshold, each test's best first;
#' * `pairs`: the best row of each test's `top` pairs of a trait and a set.
#' @seealso [plot.rv_result()]
#' @examples
#' null <- rv_null(quant ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' hits <- rv_scan(
#'   rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"),
#'   tests = c("burden", "skat")
#' )
#' summary(hits)
#' summary(hits, alpha = 0.01)$tests
#' @method summary rv_result
#' @export
summary.rv_result <- function(object, alpha = 0.05, top = 5, mid_p = FALSE, ..., phenome = NULL) {
  check_share(alpha)
  check_number(top, 0, Inf, whole = TRUE)
  check_flag(mid_p)
  check_dots_empty(...)
  phenome <- is_phenome(object, phenome)

  result <- as.data.frame(object)
  rows <- test_rows(slim_result(object), mid_p, "object")
  tests <- test_table(rows, alpha, mid_p)
  best <- top_rows(rows, max(top, 1))
  parts <- list(
    tests = tests,
    statuses = table(test = rows$test, status = column_or(rows, "status", NA)),
    methods = table(test = rows$test, method = column_or(rows, "method", NA)),
    top = result[if (top > 0) best$row else 0, , drop = FALSE],
    alpha = alpha,
    mid_p = mid_p
  )
  if (phenome) parts <- c(parts, phenome_summary(result, rows, tests, best, alpha, top))
  structure(parts, class = "rv_summary")
}

# A row of figures for each level of `test`.
test_table <- function(rows, alpha, mid_p) {
  columns <- as.list(rows)[intersect(c("set", "p_value", "log10_p", "p_mid", "map"), names(rows))]
  figures <- vapply(unname(split(seq_len(nrow(rows)), rows$test)), function(index) {
    own <- take_rows(columns, index)
    discrete <- discreteness(own, mid_p)
    inflation <- if (discrete$decides) NA else genomic_inflation(own$log10_p)
    c(count_distinct(own$set), inflation, discrete$count)
  }, numeric(3))
  count <- function(is_counted) as.numeric(tabulate(rows$test[is_counted], nlevels(rows$test)))
  n_effective <- effective_counts(rows, alpha)
  first <- first_of_tests(rows)
  tests <- data.frame(
    test = rows$test_name[first],
    n_sets = figures[1, ],
    n_rows = count(seq_len(nrow(rows))),
    n_tested = count(!is.na(rows$log10_p)),
    n_effective = n_effective,
    threshold = alpha / n_effective,
    n_significant = count(is_significant(rows, alpha / n_effective)),
    inflation = figures[2, ],
    n_discrete = figures[3, ]
  )
  if ("trait" %in% names(rows)) data.frame(trait = rows$trait[first], tests) else tests
}

#' @rdname summary.rv_result
#' @method print rv_summary
#' @export
print.rv_summary <- function(x, ...) {
  if (nrow(x$tests) == 0) cat("No tests to summarise.\n")
  print_part <- if (is.null(x$phenome)) print_test_summary else print_phenome_summary
  for (index in seq_len(nrow(x$phenome %||% x$tests))) {
    if (index > 1) cat("\n")
    print_part(x, index)
  }
  invisible(x)
}

print_test_summary <- function(x, index) {
  test <- x$tests[index, ]
  print_wrapped(sprintf(
    "%s: %s, %s", paste(c(test[["trait"]], test$test), collapse = ", "),
    count_of(test$n_sets, "set"), count_of(test$n_tested, "p-value")
  ))
  print_wrapped(indent = 2, c(
    describe_counts("Status", x$statuses, index),
    describe_counts("Method", x$methods, index),
    if (test$n_tested > 0) describe_significance(test, x)
  ))
  best <- x$top[x$top$test == test$test, , drop = FALSE]
  if ("trait" %in% names(test)) best <- best[best$trait == test$trait, , drop = FALSE]
  print_best_rows(best, x$mid_p)
}

print_best_rows <- function(best, mid_p, first_columns = NULL) {
  if (nrow(best) > 0) {
    best$p_value <- 10^result_log10_p(best)
    columns <- setdiff(c(first_columns, telling_columns(best)), "test")
    cat("\n")
    print_columns(best, append(columns, if (mid_p) "p_mid", match("p_value", columns)))
  }
}

# "Status: ok 198, no_variants 2", over the rows `index` of a table.
describe_counts <- function(title, counts, index) {
  counts <- colSums(counts[index, , drop = FALSE])
  counts <- sort(counts[counts > 0], decreasing = TRUE)
  if (length(counts) > 0) {
    paste0(title, ": ", toString(paste(names(counts), with_commas(counts))))
  }
}

# "p < 2.5e-04 (0.05 / 200 effective tests)".
describe_threshold <- function(test, x) {
  sprintf(
    "%s < %s (%s / %s)", if (x$mid_p) "mid-p" else "p", format_log10_p(log10(test$threshold)),
    format(x$alpha), count_of(test$n_effective, "effective test")
  )
}

describe_significance <- function(test, x) {
  c(
    sprintf("Significant: %.0f at %s", test$n_significant, describe_threshold(test, x)),
    if (is.na(test$inflation)) {
      sprintf(
        "Genomic inflation: not measurable, as the p-values are discrete (%s of %s)",
        with_commas(test$n_discrete), with_commas(test$n_tested)
      )
    } else {
      sprintf("Genomic inflation: %.2f", test$inflation)
    }
  )
}
