# How often `auto` rejects under the null for each study design. It takes several minutes.
# Rscript inst/validation/designs.R inst/validation/designs.csv

library(rarescore)
options(cli.progress_show_after = Inf)
samples <- 2000
studies <- 20
sets <- 1000
levels <- c(0.01, 0.001)
tests <- c("burden", "skat", "skato", "aspu", "vt", "mkskat")
ids <- sprintf("S%04d", seq_len(samples))
family <- rep(seq_len(samples / 4), each = 4)

# Eight variants a set, which arise more often where the covariate is high. In families of four, a
# carrier's three relatives each share the variant with probability one half.
null_genotypes <- function(x, related, founders = c(1, 1, 1, 2, 2, 3, 5, 10)) {
  founders <- rep(founders, sets)
  carrier <- sample.int(samples, sum(founders), replace = TRUE, prob = exp(0.7 * x))
  variant <- rep(seq_along(founders), founders)
  if (related) {
    relative <- rep(4 * (family[carrier] - 1), each = 4) + 1:4
    shares <- stats::runif(length(relative)) < 0.5
    carrier <- c(carrier, relative[shares])
    variant <- c(variant, rep(variant, each = 4)[shares])
  }
  Matrix::sparseMatrix(
    carrier, variant, dims = c(samples, length(founders)), dimnames = list(ids, NULL)
  )
}

# Strata differ in their hazards, and in their covariate and so their carriers.
onset <- function(people, share, stratum_size = samples) {
  people$stratum <- ceiling(rank(people$x + stats::rnorm(samples)) / stratum_size)
  hazard <- exp(0.7 * people$x + stats::rnorm(samples)[people$stratum])
  onset <- stats::rexp(samples, hazard)^0.5
  censoring <- stats::runif(samples)
  censoring <- censoring * stats::quantile(onset / censoring, share)
  people <- cbind(people, time = pmin(onset, censoring), event = onset < censoring)
  rv_null(Surv(time, event) ~ x + strata(stratum), people)
}

# The families explain 70% of what the covariate leaves.
with_families <- function(people) {
  cbind(
    people, y = 0.7 * people$x + stats::rnorm(samples / 4, sd = 1.5)[family] + stats::rnorm(samples)
  )
}

designs <- list(
  "onset, 2% events" = function(people) onset(people, 0.02),
  "onset, 60% events" = function(people) onset(people, 0.6),
  "onset, 60% events, matched pairs" = function(people) onset(people, 0.6, 2),
  "onset, 60% events, strata of 8" = function(people) onset(people, 0.6, 8),
  "ordered, 80/15/4/1%" = function(people) {
    liability <- 0.7 * people$x + stats::rlogis(samples)
    people$y <- findInterval(liability, stats::quantile(liability, c(0.8, 0.95, 0.99)))
    rv_null(y ~ x, people, "ordinal")
  },
  "count, mean 0.2" = function(people) {
    rv_null(y ~ x, cbind(people, y = stats::rpois(samples, 0.16 * exp(0.7 * people$x))), "poisson")
  },
  "log-normal, singletons" = function(people) {
    rv_null(y ~ x, cbind(people, y = 0.7 * people$x + stats::rlnorm(samples)))
  },
  "repeated measures" = function(people) {
    people$own <- stats::rnorm(samples, sd = 1.5)
    rows <- people[rep(seq_len(samples), sample(3, samples, replace = TRUE)), ]
    rv_null(y ~ x + (1 | IID), cbind(rows, y = 0.7 * rows$x + rows$own + stats::rnorm(nrow(rows))))
  },
  "families" = function(people) rv_null(y ~ x + (1 | family), with_families(people)),
  "families, ignored" = function(people) rv_null(y ~ x, with_families(people))
)

# Rejections by test and level. A p-value is wanted only as far as the levels go.
one_study <- function(seed, name) {
  set.seed(seed)
  people <- data.frame(IID = ids, family, x = stats::rnorm(samples))
  g <- if (grepl("singletons", name)) {
    null_genotypes(0 * people$x, FALSE, rep(1, 8))
  } else {
    null_genotypes(people$x, grepl("families", name))
  }
  result <- rv_scan(
    g, suppressWarnings(designs[[name]](people)),
    split(seq_len(ncol(g)), rep(seq_len(sets), each = 8)),
    tests,
    max_maf = 0.03, threads = 1, control = rv_control(smallest_p = 1e-6)
  )
  rowsum(1 * outer(result$p_value, levels, `<=`), result$test, na.rm = TRUE)[tests, ]
}

rates <- do.call(rbind, lapply(names(designs), function(name) {
  count <- if (grepl("ignored", name)) 1 else studies
  rejected <- Reduce(`+`, parallel::mclapply(seq_len(count), one_study, name))
  expected <- count * sets * rep(levels, each = length(tests))
  rate <- data.frame(
    design = name, test = tests, level = rep(levels, each = length(tests)), sets = count * sets,
    ratio = round(as.vector(rejected) / expected, 2),
    p_too_high = signif(stats::ppois(as.vector(rejected) - 1, expected, lower.tail = FALSE), 2)
  )
  cat(name, "\n", format(rate$ratio), "\n")
  rate
}))
if (length(commandArgs(TRUE)) > 0) utils::write.csv(rates, commandArgs(TRUE)[1], row.names = FALSE)
cat("Rates above their level, at a significance of 0.01:\n")
print(rates[rates$p_too_high < 0.01, ], row.names = FALSE)
