# Family-wise p-values from the smallest p-value of each of many scans under the null hypothesis.

adjust_by_repeats <- function(rows, scan, correction, repeats) {
  make_null_scan <- if (correction == "permutation") permuted_scan else perturbed_scan
  if (correction == "monte_carlo") check_perturbable(scan$tests)
  # The scan has already said what it does with awkward variants.
  once <- warning_once()
  check_reproduced(rows, once(suppressMessages(scan$run(scan$null))), scan$resamples)

  notes <- held_warnings()
  smallest <- matrix(Inf, repeats, nlevels(rows$test))
  is_unfitted <- logical(repeats)
  bar <- cli::cli_progress_bar("Repeating the scan", total = repeats * length(scan$turns))
  for (turn in scan$turns) {
    null_scan <- make_null_scan(turn())
    for (index in seq_len(repeats)) {
      again <- notes$quietly(once(null_scan()))
      if (is.null(again)) {
        is_unfitted[index] <- TRUE
      } else {
        by_test <- split(again$log10_p, factor(again$test, levels(rows$test)))
        smallest[index, ] <- pmin(smallest[index, ], vapply(by_test, min, 0, Inf, na.rm = TRUE))
      }
      cli::cli_progress_update(id = bar)
    }
  }
  smallest[is_unfitted, ] <- -Inf
  notes$report()
  report_unfitted(sum(is_unfitted), repeats)

  as_small <- function(log10_p, test) sum(at_most(smallest[, test], log10_p))
  (1 + mapply(as_small, rows$log10_p, as.integer(rows$test))) / (1 + repeats)
}

report_unfitted <- function(unfitted, repeats) {
  if (unfitted > 0) {
    warn(
      sprintf(
        "The null model could not be fitted in %d of %s, which count against every set.",
        unfitted, count_of(repeats, "repeat")
      ),
      "Use fewer covariates, or `correction = \"monte_carlo\"`, which fits nothing."
    )
  }
}

# Each of these two returns a function that gives the rows of one scan, or NULL if it has no model.
permuted_scan <- function(scan) {
  null <- scan$null
  design <- subset_design(null, TRUE)
  function() {
    drawn <- null_if_refused(refit_null(null, replace(design, "y", list(draw_trait(null)))))
    if (!is.null(drawn)) scan$run(drawn)
  }
}

draw_trait <- function(null) {
  count <- length(null$y)
  mean <- null$engine$law$mean
  if (!is.null(null$deviations)) {
    null$fitted + null$deviations * (null$residuals / null$deviations)[sample.int(count)]
  } else if (ncol(null$x) == 1 && all(null$offset == null$offset[1])) {
    null$y[sample.int(count)]
  } else if (null$binary) {
    as.double(stats::runif(count) < mean)
  } else {
    mean + null$residuals[sample.int(count)]
  }
}

can_use <- function(tests, method) vapply(tests, function(test) method %in% test$methods, NA)

check_perturbable <- function(tests) {
  if (!all(can_use(tests, "perturbation"))) {
    abort(
      sprintf(
        "The correction \"monte_carlo\" simulates scores, and these tests need a trait: %s.",
        some_of(names(tests)[!can_use(tests, "perturbation")], Inf)
      ),
      "Use `correction = \"permutation\"`."
    )
  }
}

perturbed_scan <- function(scan) {
  groups <- split(
    scan$tests, ifelse(can_use(scan$tests, "asymptotic"), "asymptotic", "perturbation")
  )
  null <- empirical_null(scan$null)
  function() {
    perturbed <- perturb_residuals(null)
    parts <- lapply(names(groups), function(method) {
      # A fixed number of draws would put a floor under these p-values that the result's may lack.
      scan$run(perturbed, list(tests = groups[[method]], method = method, resamples = NULL))
    })
    data.table::rbindlist(parts)
  }
}

# The model in which each sample's variance is its squared residual. Multiplied residuals have just
# that variance, so their p-values are uniform even for a set with one carrier. Against the fitted
# variances they would have the heavy tails of a product of two normals.
empirical_null <- function(null) {
  squares <- law_residuals(null$engine$law)^2
  # A carrier whose residual is exactly 0 must not take its set out of the family.
  squares <- pmax(squares, 1e-6 * mean(squares))
  null$engine$law$variance <- squares
  null$engine$basis <- orthonormal_basis(null$x, squares)
  null$engine$exchange_class <- seq_along(squares)
  null$is_perturbed <- TRUE
  null
}

perturb_residuals <- function(null) {
  engine <- null$engine
  variance <- engine$law$variance
  residuals <- sqrt(variance) * stats::rnorm(length(variance))
  explained <- variance * drop(crossprod(engine$basis, engine$basis %*% residuals))
  null$engine$law$trait <- engine$law$mean + residuals - explained
  null$engine$residual_information <- residual_information(engine$basis, residuals - explained)
  null
}
