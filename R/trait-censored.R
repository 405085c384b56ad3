# The Cox model of a censored age at onset. `y` marks the events.

code_survival <- function(trait, name, family, ...) {
  if (!isTRUE(attr(trait, "type") %in% c("right", "counting")) || !all(family == "cox")) {
    abort(
      sprintf("The trait `%s` and its family do not make a Cox model.", name),
      "Give Surv(time, event) or Surv(entry, time, event), and leave `family` out."
    )
  }
  # Times that differ only by rounding are tied, as they are in coxph().
  times <- unclass(survival::aeqSurv(trait))
  entry <- if (ncol(times) == 3) times[, 1] else rep(-Inf, nrow(times))
  list(
    y = replace(unname(times[, "status"]), is.na(trait), NA),
    follow_up = list(entry = unname(entry), exit = unname(times[, ncol(times) - 1]))
  )
}

fit_cox <- function(design) {
  need_package("survival", "a censored trait")
  x <- cox_covariates(design)
  fit <- cox_at(design, if (ncol(x) > 0) decided(design, "cox", cox_coefficients(design)), x)
  check_spread(
    design, fit$residuals, fit$engine$law$onsets$variance,
    "The hazards are not proportional: put that covariate, or bands of it, in `strata()`."
  )
  fit
}

# Running sums pass through all the strata, so each is centred, and none dwarfs another.
cox_covariates <- function(design) within_strata(design$x[, -1, drop = FALSE], design)

within_strata <- function(x, design) {
  stratum <- cox_strata(design)
  sizes <- tabulate(stratum)
  x - matrix_rows(group_sums(x, stratum, length(sizes)) / sizes, stratum)
}

# Each row's stratum, among those that have any rows.
cox_strata <- function(design) {
  stratum <- design$follow_up$stratum
  cumsum(tabulate(stratum) > 0)[stratum]
}

# The model at the `coefficients` of `fit`, which also says whether they `converged`.
cox_at <- function(design, fit, x = cox_covariates(design)) {
  predictor <- linear_predictor(replace(design, "x", list(x)), fit$coefficients)
  risk <- exp(drop(within_strata(matrix(predictor), design)))
  times <- event_times(design)
  sums <- risk_sums(times, design$y == 1, risk, x, design$ties)

  expected <- sums$expected
  information <- crossprod(x, sums$shared)
  if (ncol(x) > 0) {
    step <- null_if_singular({
      unit <- sqrt(abs(diag(information)))
      score <- tall_sums(x, design$y - expected, FALSE)
      solve(information / outer(unit, unit), score / unit) / unit
    })
    check_convergence(
      design, fit$converged && !is.null(step), c(0, if (is.null(step)) NA * x[1, ] else step)
    )
  }
  basis <- constant_and_shared_basis(sums$shared, information, expected)
  law <- new_law(
    "censored", design$y, expected, expected,
    firth_score = firth_score(basis, expected, 0.5), design = cox_design(design, x, information),
    onsets = onset_law(design, x, risk, times, sums)
  )
  engine <- new_engine(law, basis, risk_sets(times$entry, times$exit, risk, sums$weights))
  list(
    coefficients = stats::setNames(as.double(fit$coefficients), colnames(x)), fitted = expected,
    residuals = design$y - expected, engine = engine
  )
}

# See CoxDesign in src/model/cox_fit.h.
cox_design <- function(design, x, information) {
  stratum <- cox_strata(design)
  list(
    covariates = if (ncol(x) > 0) unit_information(x, information) else numeric(),
    stratum = stratum - 1L, members = order(stratum) - 1L,
    first_member = c(0L, cumsum(tabulate(stratum)))
  )
}

cox_coefficients <- function(design) {
  # Centring within strata would leave rounding error of a covariate that is constant in each.
  x <- design$x[, -1, drop = FALSE]
  x <- t(t(x) - colMeans(x))
  follow_up <- design$follow_up
  outcome <- if (all(follow_up$entry == -Inf)) {
    survival::Surv(follow_up$exit, design$y)
  } else {
    survival::Surv(follow_up$entry, follow_up$exit, design$y)
  }
  model <- stats::as.formula(
    "outcome ~ x + offset(shift) + strata(stratum)",
    list2env(list(
      outcome = outcome, x = x, shift = design$offset, stratum = follow_up$stratum,
      strata = survival::strata
    ))
  )
  control <- survival::coxph.control(
    eps = 1e-11, toler.chol = 1e-13, iter.max = 50, timefix = FALSE
  )
  fit <- suppressWarnings(survival::coxph(model, ties = design$ties, control = control))
  aliased <- is.na(fit$coefficients)
  if (any(aliased)) {
    abort(
      sprintf(
        "These covariates do not vary within the strata: %s.", some_of(colnames(x)[aliased], 10)
      ),
      "Remove them: the strata allow for them already."
    )
  }
  list(coefficients = unname(fit$coefficients), converged = fit$iter[1] < 50)
}

cox_trait_type <- list(
  place = 5, description = "a censored trait", code = code_survival, fit = fit_cox
)
