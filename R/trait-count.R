# Counts, under a Poisson model.

code_counts <- function(trait, name, ..., family = "poisson") {
  y <- trait_numbers(trait, name, family)
  stray <- unique(y[which(y < 0 | y != round(y))])
  if (length(stray) > 0) {
    abort(
      sprintf("The counts in `%s` must be whole numbers, 0 or more, not %s.", name, some_of(stray)),
      "Set any codes for missing to NA."
    )
  }
  list(y = y)
}

fit_poisson <- function(design, fit = fit_glm(design, stats::poisson())) {
  check_dispersion(design, fit$fitted)
  basis <- orthonormal_basis(design$x, fit$fitted)
  law <- new_law(
    "count", design$y, fit$fitted, fit$fitted, firth_score = firth_score(basis, fit$fitted, 0.5)
  )
  c(fit, list(engine = new_engine(with_penalised(law, design$x, basis), basis)))
}

check_dispersion <- function(design, fitted) {
  squares <- sum((design$y - fitted)^2)
  if (squares > 1.05 * sum(fitted) + 4 * sqrt(sum(fitted + 2 * fitted^2))) {
    warn(
      sprintf(
        "`%s` varies %.1f times as much as Poisson counts: p-values will be too small.",
        design$trait_name, squares / sum(fitted)
      ),
      "Use `family = \"negbin\"`, which allows for that."
    )
  } else if (has_extra_zeros(design$y, exp(-fitted))) {
    warn(
      sprintf(
        "`%s` has %s, and Poisson counts would have %s: p-values will be too small.",
        design$trait_name, count_of(sum(design$y == 0), "zero"),
        with_commas(round(sum(exp(-fitted))))
      ),
      "Set zeros that mean missing to NA, or use `family = \"ordinal\"`."
    )
  } else {
    check_spread(
      design, design$y - fitted, fitted, "Test those samples apart, or make the trait binary."
    )
  }
}

# `chances` are each sample's of a zero.
has_extra_zeros <- function(y, chances) {
  sum(y == 0) - sum(chances) > max(3 + 4 * sqrt(sum(chances * (1 - chances))), length(y) / 200)
}

poisson_trait_type <- list(
  place = 3, description = "a count", code = code_counts, fit = fit_poisson
)
