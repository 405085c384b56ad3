# What a set costs under the Cox and the family null beside the linear one, and how memory grows.
# Run it on an idle machine: Rscript inst/bench/designs.R

source(system.file("bench", "common.R", package = "rarescore"))
options(cli.progress_show_after = Inf)
set.seed(1)

nulls_of <- function(samples) {
  people <- data.frame(family = rep(seq_len(samples / 4), each = 4), x = stats::rnorm(samples))
  people$z <- stats::rnorm(samples)
  people$y <- people$x + stats::rnorm(samples / 4)[people$family] + stats::rnorm(samples)
  people$time <- ceiling(1000 * stats::runif(samples))
  people$event <- stats::rbinom(samples, 1, 0.1)
  list(
    linear = rv_null(y ~ x + z, people), cox = rv_null(Surv(time, event) ~ x + z, people),
    family = rv_null(y ~ x + z + (1 | family), people)
  )
}

# Sets of 100 variants, about half of them singletons.
genotypes_of <- function(samples, sets) {
  counts <- seq_len(samples / 50 - 1)
  counts <- sample(counts, 100 * sets, replace = TRUE, prob = counts^-1.7)
  carriers <- unlist(lapply(counts, sample.int, n = samples))
  Matrix::sparseMatrix(
    carriers, rep(seq_along(counts), counts), x = 1, dims = c(samples, 100 * sets)
  )
}

count <- 40
sets <- split(seq_len(100 * count), rep(seq_len(count), each = 100))
nulls <- nulls_of(100000)
g <- genotypes_of(100000, count)
rows <- function(work, ...) {
  times <- vapply(nulls, function(null) {
    seconds(
      function() suppressMessages(rv_scan(g, null, sets, ..., seed = 1, threads = 1)), runs = 3
    )
  }, 0) / count
  comparison(paste(work, names(times)[-1]), times[-1], times[["linear"]], 1 / 3)
}
report(
  rows("aspu and skato by auto:"),
  rows("burden, skat and skato, asymptotic:", c("burden", "skat", "skato"), "asymptotic")
)

megabytes <- function(samples) {
  start <- sum(gc(reset = TRUE)[, 2])
  nulls <- nulls_of(samples)
  c(
    vapply(nulls, function(null) c(utils::object.size(null)) / 2^20, 0),
    peak = sum(gc()[, 6]) - start
  )
}
rm(nulls, g)
cat("\nMegabytes of each null model, and R's peak while fitting all three\n")
print(round(sapply(c("25,000" = 25000, "100,000" = 100000), megabytes), 1))
