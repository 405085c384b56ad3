# Tens of cases, and sets that most people carry. `auto` against the exact law given each stratum's
# cases, and its size by mid-p-values.
#
#   Rscript inst/validation/cohort-few-cases.R OUT.csv
source("inst/validation/carrier-sets.R")

few_rows <- function(setting, test, measure, sets, value) {
  rows <- flaw_rows("few cases", setting, test, measure, sets, value)
  stats::setNames(rows, replace(names(rows), 1, "design"))
}

# The chances of 0, 1, ... for the sum of two counts.
add_counts <- function(a, b) c(rowsum(c(outer(a, b)), c(outer(seq_along(a), seq_along(b), "+"))))

# The two-sided p-value of the number of cases who carry: a sum of hypergeometric counts.
stratified_p <- function(size, cases, carriers, held) {
  one <- function(size, cases, carriers) dhyper(0:cases, carriers, size - carriers, cases)
  law <- Reduce(add_counts, Map(one, size, cases, carriers))
  gaps <- abs(seq_along(law) - 1 - sum(cases * carriers / size))
  sum(law[gaps >= gaps[held + 1] - 1e-7])
}

# Each carrier has one of 20 variants. Fewer and fewer of the cases carry, or more and more.
exact_rows <- function(setting, size, cases, share) {
  carriers <- round(size * share)
  centre <- rep(seq_along(size), size)
  y <- as.numeric(sequence(size) <= cases[centre])
  null <- rv_null(if (length(size) > 1) y ~ factor(centre) else y ~ 1, data.frame(y, centre))
  counts <- 0:sum(cases)
  exact <- vapply(counts, function(held) stratified_p(size, cases, carriers, held), 0)
  tried <- which(exact >= 3e-11 & exact <= 0.05)
  tried <- tried[order(exact[tried])][unique(round(seq(1, length(tried), length.out = 8)))]
  ratios <- vapply(tried, function(k) {
    sick <- sample(which(y == 1), counts[k])
    left <- carriers - tabulate(centre[sick], length(size))
    rows <- c(sick, which(y == 0 & sequence(size) <= (cases + left)[centre]))
    g <- Matrix::sparseMatrix(rows, seq_along(rows) %% 20 + 1, x = 1, dims = c(length(y), 20))
    scan_sets(list(g = g, sets = list(all = 1:20)), null, "sum")$p_value / exact[k]
  }, 0)
  measures <- c("least p over exact", "greatest p over exact", "smallest exact p")
  few_rows(setting, "sum", measures, length(tried), c(range(ratios), min(exact[tried])))
}

uneven <- c(1, 1, 2, 2, 3, 3, 4, 4, 5, 5)
shares <- seq(0.3, 0.9, length.out = 10)
exact_settings <- list(
  "30 cases in 20000, no strata, 60% carry" = list(20000, 30, 0.6),
  "30 cases in 20000, 10 strata, 60% carry" = list(rep(2000, 10), uneven, 0.6),
  "30 cases in 20000, 10 strata, 30% to 90% carry" = list(rep(2000, 10), uneven, shares),
  "30 cases in 2000, 10 strata, 30% to 90% carry" = list(rep(200, 10), uneven, shares),
  "30 cases in 2000, 10 strata, 95% carry" = list(rep(200, 10), uneven, 0.95),
  "30 cases in 5000, 10 strata, 10% to 30% carry" = list(rep(500, 10), uneven, shares / 3),
  "30 cases in 5000, 3 strata, 30% to 80% carry" =
    list(c(4000, 700, 300), c(10, 12, 8), c(0.3, 0.6, 0.8)),
  "200 cases in 5000, 10 strata, 30% to 90% carry" = list(rep(500, 10), rep(20, 10), shares)
)

n <- 600
make_people <- function() {
  centre <- rep(1:10, each = n / 10)
  data.frame(
    centre = factor(centre), risk = (centre - 5.5) / 6, age = rnorm(n), sex = rbinom(n, 1, 0.5),
    component = rnorm(n, centre / 3)
  )
}
logistic <- function(score) rbinom(n, 1, plogis(score + qlogis(30 / sum(exp(score)))))
highest <- function(liability) as.numeric(rank(-liability) <= 30)

# Each trait meets `sets` sets, whose variants are commoner in the centres of higher risk, or with a
# higher component.
size_settings <- list(
  "10 strata" = list(
    formula = y ~ centre, traits = 150, sets = 550, odds = function(p) exp(p$risk),
    trait = function(p) logistic(p$risk)
  ),
  "10 strata, age and sex" = list(
    formula = y ~ centre + age + sex, traits = 40, sets = 150, odds = function(p) exp(p$risk),
    trait = function(p) logistic(p$risk + 0.7 * p$age + 0.4 * p$sex)
  ),
  "10 strata and age, a threshold on a heavy-tailed liability" = list(
    formula = y ~ centre + age, traits = 40, sets = 150, odds = function(p) exp(p$risk),
    trait = function(p) highest(p$risk + 0.5 * p$age + 0.3 * p$age^2 + rt(n, 4))
  ),
  "10 strata, age and a component that the variants follow, a probit trait" = list(
    formula = y ~ centre + age + component, traits = 40, sets = 150,
    odds = function(p) exp(0.4 * p$component),
    trait = function(p) highest(0.3 * p$component + 0.3 * p$age + rnorm(n))
  )
)
tests <- c("burden", "skat", "skato", "aspu")
variant_carriers <- c(150, 150, 100, 100, 60, 40, 20, 10)
rough <- rv_control(relative_error = 0.25, smallest_p = 1e-5)

# Centres without a case are common here, and rv_null() warns of them.
null_scan <- function(setting) {
  people <- make_people()
  people$y <- setting$trait(people)
  null <- suppressMessages(suppressWarnings(rv_null(setting$formula, people)))
  study <- carrier_sets(setting$sets, variant_carriers, setting$odds(people))
  scan_sets(study, null, tests, control = rough)[c("test", "p_mid", "method")]
}

sizes_of <- function(setting, scans) {
  rows <- size_rows("", setting, scans, "p_mid", c(1e-2, 1e-3, 1e-4))
  few_rows(setting, rows$test, rows$measure, rows$sets, rows$value)
}

one_round <- function(seed) {
  set.seed(seed)
  lapply(size_settings, function(setting) if (seed <= setting$traits) null_scan(setting))
}

all_sizes <- function(rounds) {
  scans <- do.call(Map, c(list, rounds))
  scans[["all four settings"]] <- unlist(scans, recursive = FALSE)
  Map(sizes_of, names(scans), scans)
}

exact <- lapply(names(exact_settings), function(x) do.call(exact_rows, c(x, exact_settings[[x]])))
write_flaws(c(exact, all_sizes(lapply(1:150, one_round))))
