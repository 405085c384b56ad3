# One or more published power figures for each test, beside ours. It takes a few minutes.
# Rscript inst/papers/power-figures.R inst/papers/power-figures-reproduced.csv

library(rarescore)
options(cli.progress_show_after = Inf)
replicates <- 2000

# `by_method` is a list of tests for each method. All see the same simulated studies.
power_of <- function(design, by_method, alpha = 0.05, draws = 999, count = replicates) {
  unlist(lapply(names(by_method), function(method) {
    result <- rv_power(
      design, by_method[[method]], method, if (method == "moment") 100 else draws,
      seed = 1, alpha = alpha, replicates = count, control = rv_control(allow_invalid = TRUE)
    )
    stats::setNames(result$power, result$test)
  }))
}

# Where a paper leaves its effect size out, it is fixed so that one test has its published power.
# That test is then not compared.
fitted_design <- function(design_at, test, published, guesses, alpha, count = 3 * replicates) {
  powers <- vapply(guesses, function(x) {
    power_of(design_at(x), list(asymptotic = test), alpha, count = count)
  }, 0)
  slope <- diff(guesses) / diff(stats::qnorm(powers))
  design_at(guesses[1] + slope * (stats::qnorm(published) - stats::qnorm(powers[1])))
}

# The paper's SKAT and SKAT-O have the linear kernel. Its 200 permutations become 199, so that a
# p-value can equal the level.
pan <- function(variants, effects) {
  design <- rv_design(
    500,
    variants = variants, frequency_range = c(0.001, 0.01), rho = 0.9, effects = effects
  )
  resampled <- c(
    "sum", "ssu", "aspu", "asum_plus", "asum_2d", "assu", "kbac", "asum", "pwst", "erec", "bhglm"
  )
  closed <- list("uminp", rv_skat("flat"), rv_skato("flat"))
  power_of(design, list(asymptotic = closed, permutation = resampled), draws = 199)
}

han_pan <- function() {
  design <- rv_design(
    500,
    variants = 9, frequency = function(k) 0.05 * proportions(stats::runif(k)),
    effects = log(rep(c(3, 0.5, 1.5), each = 3)), baseline = 0.2
  )
  power_of(design, list(
    asymptotic = c("score", "ssu", "ssuw", "uminp", "sum", "cmc"),
    permutation = c(asum_p = "asum", asumc_p = "asumc"), moment = c("asum", "asumc", "wsum")
  ))
}

lin_tang <- function(test, published, by_method, frequency = 0.001 * 1:10) {
  design_at <- function(x) {
    effects <- x * (seq_along(frequency) <= 10)
    rv_design(250, frequency = frequency, effects = effects, baseline = stats::plogis(-2))
  }
  power_of(fitted_design(design_at, test, published, c(0.7, 0.85), 0.01), by_method, 0.01, 4999)
}

# The coalescent haplotypes are not available. On a stand-in pool the effect size is fixed as above.
urrutia <- function() {
  pool <- rv_haplotypes(seed = 1)
  design_at <- function(x) {
    rv_design(n = 1000, trait = "quantitative", pool = pool, effects = function(f) {
      x * (seq_along(f) %in% sample(which(f < 0.01), sum(f < 0.01) / 2))
    })
  }
  rare <- function(kernel) stats::setNames(list(rv_mkskat(kernel, 0.01)), kernel)
  design <- fitted_design(design_at, rare("count"), 0.85, c(0.2, 0.3), 0.05, count = 1000)
  closed <- c(rare("cast"), rare("calpha"), rare("skat"))
  power_of(design, list(asymptotic = closed, perturbation = "mkskat"), count = 1000)
}

up <- "greater"
ours <- list(
  "Pan 2014 2" = pan(c(8, 32), function(f) c(log(stats::runif(8, 1, 2)), rep(0, 32))),
  "Pan 2014 3" = pan(8, function(f) log(c(3, 1 / 3, 2, 2, 2, 1 / 2, 1 / 2, 1 / 2))),
  "Han and Pan 2010 9" = han_pan(),
  "Lin and Tang 2011 1" = lin_tang("sum", 0.76, list(asymptotic = c("fp", "tmax", "fu"))),
  "Lin and Tang 2011 2" = lin_tang(rv_sum(alternative = up), 0.84, list(
    permutation = list(rv_fu(up), rv_price(FALSE, up), rv_wsum(up))
  )),
  "Lin and Tang 2011 3" = lin_tang(rv_t5(up), 0.59, frequency = c(0.001 * 1:10, 0.03), list(
    asymptotic = list(rv_t1(up), rv_vt(alternative = up)), permutation = rv_price(TRUE, up)
  )),
  "Lin and Tang 2011 4" = lin_tang("sum", 0.77, list(
    asymptotic = "skat", permutation = c("erec", "asum", "calpha")
  )),
  "Urrutia 2015 3" = urrutia()
)

figures <- utils::read.csv(system.file("papers", "power-figures.csv", package = "rarescore"))
figures$ours <- mapply(
  function(table, test) ours[[table]][[test]], paste(figures$paper, figures$table), figures$test
)
variance <- function(p, count) p * (1 - p) / count
count <- ifelse(figures$paper == "Urrutia 2015", 1000, replicates)
error <- sqrt(variance(figures$published, figures$replicates) + variance(figures$ours, count))
figures$errors_apart <- round((figures$ours - figures$published) / error, 1)
if (length(commandArgs(TRUE)) > 0) {
  utils::write.csv(figures, commandArgs(TRUE)[1], row.names = FALSE, quote = FALSE)
}
print(figures[-5], row.names = FALSE)
