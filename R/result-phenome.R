# A result with many traits, taken as a whole: one threshold for each test over all the traits, and
# the traits that stand out. `rows` come from test_rows(), whose `test` is one trait's test.

most_traits_apart <- 5

has_many_traits <- function(x) sum(!is.na(unique(x[["trait"]]))) > most_traits_apart

# Whether to show `x` as a phenome, given the user's choice or NULL.
is_phenome <- function(x, phenome) {
  if (is.null(phenome)) {
    return(has_many_traits(x))
  }
  check_flag(phenome)
  if (phenome && !"trait" %in% names(x)) {
    abort("The result has no `trait` column.", "Scan several traits, or leave out `phenome`.")
  }
  phenome
}

# The rows with `test` a factor of the tests alone, so that each level holds all the traits.
pool_traits <- function(rows) {
  tests <- in_order(rows$test_name[first_of_tests(rows)])
  rows$test <- tests[as.integer(rows$test)]
  rows
}

# The `n` best pairs of a trait and a set, for each test. `best` has at least that many of each
# trait's best sets, as from top_rows().
top_pairs <- function(best, n) {
  best <- best[order(match(best$test_name, unique(best$test_name)), best$log10_p), , drop = FALSE]
  best[data.table::rowid(best$test_name) <= n, , drop = FALSE]
}

# The rows that pass their test's threshold, best first within each test.
significant_rows <- function(pooled, thresholds) {
  hits <- which(is_significant(pooled, thresholds))
  pooled[hits[order(pooled$test[hits], pooled$log10_p[hits])], , drop = FALSE]
}

# Whether each inflation in a table from test_table() is beyond chance in so many traits, and large
# enough to matter. The median of n uniform p-values has a beta distribution. A set counts once,
# since its masks are alike. Discrete p-values may lower the figure by a fifth before it is NA.
has_unusual_inflation <- function(tests, alpha) {
  n_traits <- stats::ave(as.numeric(!is.na(tests$inflation)), tests$test, FUN = sum)
  shape <- (pmin(tests$n_sets, tests$n_tested) + 1) / 2
  low_median <- stats::qbeta(alpha / 2 / pmax(n_traits, 1), shape, shape)
  highest <- pmax(inflation_at(log10(low_median)), 1.1)
  lowest <- 0.8 * inflation_at(log10(1 - low_median))
  !is.na(tests$inflation) & (tests$inflation > highest | tests$inflation < lowest)
}

# What summary() adds for a phenome. `tests` is from test_table(), and `best` from top_rows().
phenome_summary <- function(result, rows, tests, best, alpha, top) {
  pooled <- pool_traits(rows)
  n_effective <- effective_counts(pooled, alpha)
  hits <- significant_rows(pooled, alpha / n_effective)
  pairs <- hits[!duplicated(row_keys(hits, c("trait", "set", "test"))), , drop = FALSE]
  leaders <- best[match(levels(rows$test), best$test), , drop = FALSE]
  traits <- data.frame(
    tests[c("trait", "test")],
    n_hits = tabulate(match(
      row_keys(pairs, c("trait", "test")), row_keys(tests, c("trait", "test"))
    ), nrow(tests)),
    set = leaders$set, log10_p = leaders$log10_p,
    inflation = tests$inflation, unusual = has_unusual_inflation(tests, alpha)
  )
  per_test <- function(values, measure, ...) {
    unname(vapply(split(values, in_order(tests$test)), measure, 0, ...))
  }
  list(
    phenome = data.frame(
      test = levels(pooled$test),
      n_traits = per_test(tests$trait, length),
      n_sets = unname(vapply(split(pooled$set, pooled$test), count_distinct, 0)),
      n_tested = per_test(tests$n_tested, sum),
      n_effective = n_effective,
      threshold = alpha / n_effective,
      n_hits = per_test(traits$n_hits, sum),
      inflation = per_test(tests$inflation, stats::median, na.rm = TRUE)
    ),
    traits = traits,
    hits = result[hits$row, , drop = FALSE],
    pairs = result[top_pairs(best, top)$row, , drop = FALSE]
  )
}

print_phenome_summary <- function(x, index) {
  test <- x$phenome[index, ]
  own <- x$traits$test == test$test
  print_wrapped(sprintf(
    "%s: %s, %s, %s", test$test, count_of(test$n_traits, "trait"), count_of(test$n_sets, "set"),
    count_of(test$n_tested, "p-value")
  ))
  traits <- x$traits[own, , drop = FALSE]
  print_wrapped(indent = 2, c(
    describe_counts("Status", x$statuses, own),
    describe_counts("Method", x$methods, own),
    describe_traits("Traits without a p-value", traits$trait[is.na(traits$log10_p)]),
    if (test$n_tested > 0) c(describe_hits(test, traits, x), describe_inflations(test, traits))
  ))
  print_best_rows(x$pairs[x$pairs$test == test$test, , drop = FALSE], x$mid_p, "trait")
}

describe_hits <- function(test, traits, x) {
  traits <- traits[order(-traits$n_hits, traits$log10_p), , drop = FALSE]
  traits <- traits[traits$n_hits > 0, , drop = FALSE]
  c(
    sprintf(
      "Significant over all traits: %s at %s", count_of(test$n_hits, "trait-set pair"),
      describe_threshold(test, x)
    ),
    describe_traits("Traits with hits", traits$trait, with_commas(traits$n_hits))
  )
}

describe_inflations <- function(test, traits) {
  measured <- traits$inflation[!is.na(traits$inflation)]
  n_discrete <- sum(!is.na(traits$log10_p)) - length(measured)
  unusual <- most_unusual(traits)
  c(
    paste("Genomic inflation:", paste(collapse = "; ", c(
      if (length(measured) > 0) {
        sprintf("median %.2f, from %.2f to %.2f", test$inflation, min(measured), max(measured))
      },
      if (n_discrete > 0) {
        sprintf("not measurable for %s with discrete p-values", count_of(n_discrete, "trait"))
      }
    ))),
    describe_traits(
      "Traits with unusual inflation", unusual$trait, sprintf("%.2f", unusual$inflation)
    )
  )
}

# The rows marked `unusual`. The most inflated come first, since it is they that make false hits.
most_unusual <- function(traits) {
  traits <- traits[traits$unusual, , drop = FALSE]
  traits[order(traits$inflation < 1, -abs(log(traits$inflation))), , drop = FALSE]
}

# 'Traits with hits (12): "LDL" (3), "008.6" (1), ...', or NULL if there is none.
describe_traits <- function(title, traits, figures = NULL, most = 8) {
  if (length(traits) == 0) {
    return(NULL)
  }
  shown <- encodeString(as.character(traits), quote = "\"")
  if (!is.null(figures)) shown <- sprintf("%s (%s)", shown, figures)
  shown <- c(utils::head(shown, most), if (length(traits) > most) "...")
  sprintf("%s (%s): %s", title, with_commas(length(traits)), toString(shown))
}
