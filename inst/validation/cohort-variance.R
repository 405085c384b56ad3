# The size of `auto` for a quantitative trait whose deviation is 1.4 in one ancestry and 0.8 in
# another, with variants that are private to each. From the top of a checkout:
#
#   Rscript inst/validation/cohort-variance.R inst/validation/cohort-variance.csv [DESIGN ...]
#
# With designs named, only their rows are replaced.

source("inst/validation/carrier-sets.R")

# 4,000 people in sibling pairs, who are related only if `related`. The widest ancestry lies between
# the others on PC1, so no straight line in that finds it.
cohort <- function(related, n = 4000) {
  ancestry <- rep(1:3, n * c(0.2, 0.3, 0.5))
  family <- rep(seq_len(n / 2), each = 2)
  shared <- if (related) 0.3 else 0
  data.frame(
    IID = paste0("S", seq_len(n)), family, ancestry = LETTERS[ancestry], age = rnorm(n),
    PC1 = c(1, 3, 0)[ancestry] + rnorm(n, 0, 0.1), PC2 = c(2, 0, 0)[ancestry] + rnorm(n, 0, 0.1),
    deviation = c(1.4, 0.8, 1)[ancestry], shift = c(0.3, -0.2, 0)[ancestry],
    z = sqrt(shared) * rnorm(n / 2)[family] + sqrt(1 - shared) * rnorm(n)
  )
}

# Half of a carrier's siblings carry the variant too.
inherited <- function(study) {
  calls <- Matrix::summary(study$g)
  passed <- calls[runif(nrow(calls)) < 0.5, ]
  siblings <- passed$i + ifelse(passed$i %% 2 == 1, 1, -1)
  g <- Matrix::sparseMatrix(c(calls$i, siblings), c(calls$j, passed$j), dims = dim(study$g))
  replace(study, "g", list(g * 1))
}

skew <- function(z, spread = 0.5) {
  (exp(spread * z - spread^2 / 2) - 1) / sqrt(expm1(spread^2))
}

# In the last three the ancestries or ages differ in shape, which the model does not allow for.
traits <- list(
  normal = function(people) with(people, shift + 0.3 * age + deviation * z),
  skewed = function(people) with(people, shift + 0.3 * age + deviation * skew(z)),
  # The deviation also depends on something unmeasured, which gives long tails.
  mixed = function(people) {
    with(people, shift + 0.3 * age + deviation * z * sample(c(0.75, 1.5), length(z), TRUE, 3:2))
  },
  # The ancestry that varies more is also the more skewed.
  shapes = function(people) with(people, shift + 0.3 * age + deviation * skew(z, deviation / 2)),
  floor = function(people) with(people, pmax(shift + 0.2 * age + deviation * z, 0)),
  # Here the ancestries are alike, and age moves the share of the samples at the limit, some 80%.
  high_floor = function(people) with(people, exp(pmax(0.2 * age + z, qnorm(0.8))))
)

by_factor <- y ~ age + ancestry
by_components <- y ~ age + PC1 + PC2
by_family <- y ~ age + ancestry + (1 | family)
all_tests <- c("burden", "skat", "skato", "aspu")

# Each person's odds of being a carrier, in each setting.
in_ancestries <- function(people) {
  lapply(c("deviation 1.4" = "A", "deviation 0.8" = "B"), `==`, people$ancestry)
}
in_ages <- function(people) list(older = exp(people$age), younger = exp(-people$age))

design <- function(trait, formula, tests = c("burden", "skat"), related = FALSE,
                   odds = in_ancestries, ...) {
  list(
    trait = traits[[trait]], formula = formula, tests = tests, related = related, odds = odds,
    options = list(...)
  )
}

designs <- list(
  "normal, factor" = design("normal", by_factor, all_tests),
  "skewed, components" = design("skewed", by_components, all_tests),
  "long tails, components" = design("mixed", by_components, all_tests),
  "normal, components" = design("normal", by_components),
  "skewed, factor" = design("skewed", by_factor),
  "normal, siblings" = design("normal", by_family, related = TRUE),
  "skewed, siblings" = design("skewed", by_family, "burden", related = TRUE),
  "unequal skewness" = design("shapes", by_factor, "burden"),
  "unequal skewness, ranked" = design("shapes", by_factor, rank_normal = TRUE),
  "detection limit, ranked" = design("floor", by_factor, "burden", rank_normal = TRUE),
  "normal, one variance assumed" = design("normal", by_factor, variance = ~1),
  "80% at a limit, ranked" = design(
    "high_floor", y ~ age, "burden", odds = in_ages, rank_normal = TRUE
  )
)

# Each study has a trait of its own, and 500 sets of 12 carriers in each setting. A size needs no
# precise p-values, so resampling stops early.
scan_study <- function(design) {
  people <- cohort(design$related)
  people$y <- design$trait(people)
  null <- suppressMessages(do.call(rv_null, c(list(design$formula, people), design$options)))
  lapply(design$odds(people), function(odds) {
    study <- carrier_sets(500, c(2, 3, 7), odds)
    if (design$related) study <- inherited(study)
    rownames(study$g) <- people$IID
    control <- rv_control(relative_error = 0.3)
    scan_sets(study, null, design$tests, control = control)[c("test", "p_value")]
  })
}

design_rows <- function(name) {
  set.seed(match(name, names(designs)))
  scans <- replicate(100, scan_study(designs[[name]]), simplify = FALSE)
  rows <- do.call(rbind, lapply(names(scans[[1]]), function(setting) {
    size_rows(name, setting, lapply(scans, `[[`, setting), levels = c(1e-2, 1e-3, 1e-4))
  }))
  stats::setNames(rows, c("design", names(rows)[-1]))
}

path <- commandArgs(TRUE)[1]
chosen <- if (length(commandArgs(TRUE)) > 1) commandArgs(TRUE)[-1] else names(designs)
stopifnot(chosen %in% names(designs))
for (name in chosen) {
  rows <- design_rows(name)
  before <- if (file.exists(path)) utils::read.csv(path)
  rows <- rbind(before[before$design != name, ], rows)
  utils::write.csv(rows[order(match(rows$design, names(designs))), ], path, row.names = FALSE)
}
