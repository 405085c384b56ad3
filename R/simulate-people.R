# Samples people from a population: their alleles, covariates and trait `y`.

sample_people <- function(population, model, design) {
  if (is.null(design$cases)) {
    return(sample_cohort(population, design))
  }
  if (is.null(design$covariates) && all(model$effects == 0)) {
    # Nothing bears on the trait, so any people will do as cases.
    alleles <- population(design$n)$take(seq_len(design$n))
    return(list(alleles = alleles, y = case_control_labels(design)))
  }
  sample_cases_and_controls(population, design)
}

case_control_labels <- function(design) rep(c(1, 0), c(design$cases, design$n - design$cases))

draw_candidates <- function(population, count, design) {
  people <- population(count)
  predictor <- people$predictor
  if (!is.null(design$covariates)) {
    people$covariates <- draw_covariates(count, people$alleles, design)
    effects <- one_for_each(
      design$covariate_effects, ncol(people$covariates), "covariate_effects", "covariate"
    )
    for (j in seq_along(effects)) predictor <- predictor + effects[j] * people$covariates[[j]]
  }
  people$y <- if (design$binary) {
    odds_against <- (1 - design$baseline) / design$baseline * exp(-predictor)
    as.double(stats::runif(count) * (1 + odds_against) < 1)
  } else {
    predictor + stats::rnorm(count)
  }
  people
}

draw_covariates <- function(count, alleles, design) {
  values <- if (design$covariates_use_alleles) {
    design$covariates(count, alleles = alleles)
  } else {
    design$covariates(count)
  }
  check_covariate_values(values, count)
}

sample_cohort <- function(population, design) {
  people <- draw_candidates(population, design$n, design)
  list(alleles = people$take(seq_len(design$n)), y = people$y, covariates = people$covariates)
}

# People are independent, so the first cases and the first controls to turn up are a fair sample.
# Cases fill the first rows of the study.
sample_cases_and_controls <- function(population, design) {
  wanted <- c(design$cases, design$n - design$cases)
  seen <- c(0, 0)
  parts <- list()
  while (any(seen < wanted)) {
    people <- draw_candidates(population, candidates_to_draw(wanted, seen), design)
    groups <- list(which(people$y == 1), which(people$y == 0))
    taken <- pmin(lengths(groups), pmax(wanted - seen, 0))
    chosen <- c(groups[[1]][seq_len(taken[1])], groups[[2]][seq_len(taken[2])])
    rows <- sequence(taken, c(0, design$cases) + pmin(seen, wanted) + 1)
    alleles <- people$take(chosen)
    parts[[length(parts) + 1]] <- list(
      holder = rows[alleles$holder], variant = alleles$variant, rows = rows,
      covariates = lapply(people$covariates, `[`, chosen)
    )
    seen <- seen + lengths(groups)
  }
  list(
    alleles = join_alleles(parts), y = case_control_labels(design),
    covariates = if (!is.null(design$covariates)) join_covariates(parts)
  )
}

most_candidates <- 1e9

# The first round measures the prevalence, so that the second is usually the last. Rounds are capped
# to bound the memory.
candidates_to_draw <- function(wanted, seen) {
  short <- pmax(wanted - seen, 0)
  needed <- (short + 2 * sqrt(short)) * (sum(seen) + 1) / (seen + 1)
  if (max(needed) > most_candidates && sum(seen) > 1e6) {
    abort(
      sprintf(
        "Only %s turned up among %s, too few to fill the study.",
        count_of(seen[which.max(needed)], c("case", "control")[which.max(needed)]),
        count_of(sum(seen), "simulated person", "simulated people")
      ),
      "Move `baseline` away from 0 and 1, or centre the covariates."
    )
  }
  min(if (sum(seen) == 0) sum(wanted) else ceiling(max(needed)), 1e5)
}

join_covariates <- function(parts) {
  columns <- join_columns(lapply(parts, `[[`, "covariates"))
  take_rows(columns, order(unlist(lapply(parts, `[[`, "rows"))))
}
