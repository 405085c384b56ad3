# What each test costs beside a SKAT draw, and MK-SKAT beside the paper's steps in plain R.
# Run it on an idle machine: Rscript inst/bench/tests.R

source(system.file("bench", "common.R", package = "rarescore"))
source(system.file("bench", "mkskat-reference.R", package = "rarescore"))
set.seed(1)

people_of <- function(samples) {
  data.frame(
    y = stats::rnorm(samples), x1 = stats::rbinom(samples, 1, 0.5), x2 = stats::rnorm(samples)
  )
}

# The same carriers among more samples, with the thresholds scaled to keep the same groupings.
mkskat_seconds <- function(g, samples) {
  people <- people_of(samples)
  padded <- rbind(Matrix::Matrix(g, sparse = TRUE), Matrix::Matrix(0, samples - nrow(g), ncol(g)))
  null <- rv_null(y ~ x1 + x2, people)
  test <- rv_mkskat(max_maf = c(0.005, 0.01, 0.03) * nrow(g) / samples)
  seconds(function() rv_test(padded, null, test, "perturbation", 10000, threads = 1), runs = 21)
}

g <- sapply(exp(stats::runif(40, log(0.001), log(0.025))), stats::rbinom, n = 2000, size = 2)
g <- g[, colSums(g) > 0]
fit <- stats::lm(y ~ x1 + x2, people_of(2000))
plain <- seconds(runs = 1, function() {
  paper_mkskat(
    g, stats::resid(fit), stats::model.matrix(fit), rep(stats::sigma(fit)^2, 2000), 10000
  )
})
small <- mkskat_seconds(g, 2000)
report(
  comparison("MK-SKAT, 2,000 samples, beside plain R", small, plain, 1000),
  comparison("  200,000 samples, beside 2,000", mkskat_seconds(g, 200000), small, 0.5)
)

g <- sapply(c(stats::runif(38, 0.001, 0.01), 0.015, 0.025), stats::rbinom, n = 1000, size = 2)
null <- rv_null(y ~ 1, data.frame(y = rep(0:1, 500)))
draw_seconds <- function(test, draws) {
  seconds(function() rv_test(g, null, test, "carrier", draws, threads = 1), runs = 3) / draws
}
skat <- draw_seconds("skat", 2e6)
costs <- vapply(unique(rv_catalog()$test), draw_seconds, 0, draws = 2e5) / skat
cat(sprintf("\nThe cost of a carrier draw on 40 variants, in SKAT draws of %.0f ns\n", 1e9 * skat))
print(round(sort(costs), 1))
