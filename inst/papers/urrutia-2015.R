# Urrutia, Lee, Maity, Zhao, Shen, Li and Wu (2015): MK-SKAT. See jobs.R.

# Evenly spaced quantiles of a density proportional to 1 / f^1.7, as in a sequenced exome.
spectrum <- function(count, from, to) {
  share <- (seq_len(count) - 0.5) / count
  ((1 - share) * from^-0.7 + share * to^-0.7)^(-1 / 0.7)
}

# The stand-in for the coalescent haplotypes: of 100 variants, 80 are below 1% and 85 below 3%.
stand_in_pool <- function() {
  set.seed(2015)
  frequency <- c(spectrum(80, 1e-4, 0.01), spectrum(5, 0.01, 0.03), spectrum(15, 0.03, 0.5))
  rv_haplotypes(1e4, 100, sample(frequency))
}

# A random `share` of the variants below `limit` have an effect of 0.5 with one of `signs`.
effects_of <- function(limit, share, signs) {
  function(frequency) {
    causal <- sample(which(frequency < limit), round(share * sum(frequency < limit)))
    sign <- signs[sample.int(length(signs), length(causal), replace = TRUE)]
    replace(numeric(length(frequency)), causal, 0.5 * sign)
  }
}

design_of <- function(table, n) {
  is_binary <- table %in% c(2, 5)
  shared <- list(
    pool = stand_in_pool(), covariate_effects = c(0.5, 0.03),
    effects = switch(table,
      0, 0, effects_of(0.01, 0.5, 1), effects_of(0.01, 0.5, c(-1, 1)), effects_of(0.03, 0.2, 1)
    ),
    covariates = function(n) {
      x2 <- if (is_binary) stats::rnorm(n) else stats::rnorm(n, 29.2, sqrt(21.1))
      data.frame(x1 = stats::rbinom(n, 1, 0.506), x2)
    }
  )
  sampling <- if (is_binary) {
    list(cases = n / 2, baseline = stats::plogis(-4.2))
  } else {
    list(n = n, trait = "quantitative")
  }
  do.call(rv_design, c(sampling, shared))
}

# From "calpha, maf=0.01" or "any kernel, maf=0.01" to the tables' "C-alpha 1%" and "any 1%".
cell_label <- function(component) {
  kernels <- c(
    calpha = "C-alpha", skat = "SKAT", cast = "CAST", count = "Count", "any kernel" = "any"
  )
  groupings <- c(
    "maf=0.005" = "0.5%", "maf=0.01" = "1%", "maf=0.03" = "3%", "any grouping" = "any"
  )
  paste(kernels[sub(",.*", "", component)], groupings[sub(".*, ", "", component)])
}

cell_rates <- function(table, n, seed, method = "perturbation") {
  rates(
    design_of(table, n), c("any any" = "mkskat"), method, 999,
    seed = seed, replicates = if (table <= 2) 4000 else 1000, label = cell_label
  )
}

# The stand-in for the CoLaus gene has its 2,000 people and 86 variants, 8 nonsynonymous and 2 of
# them harmful. Of its 42 traits, half are raised by one of the groupings, some more than others.
many_traits <- function(seed) {
  study <- rv_simulate(rv_design(n = 2000, pool = rv_haplotypes(1e4, 86)))
  is_rare <- study$variants$frequency < 0.01
  class <- rep("other", 86)
  class[sample(which(is_rare & study$variants$frequency > 0.001), 8)] <- rep(
    c("harmful", "missense"), c(2, 6)
  )
  burdens <- as.matrix(study$genotypes %*% cbind(class == "harmful", class != "other", is_rare))
  nulls <- lapply(stats::setNames(nm = 1:42), function(trait) {
    signal <- max(trait - 21, 0) / 170 * scale(burdens[, trait %% 3 + 1])[, 1]
    rv_null(y ~ 1, data.frame(y = signal + stats::rnorm(2000)))
  })
  masks <- list(nonsynonymous = c("harmful", "missense"), harmful = "harmful")
  kernels <- c("cast", "count", "weighted_count", "calpha", "skat")
  test <- rv_omnibus(list(
    grouped = rv_mkskat(kernels, masks = masks, annotation = class, cross = FALSE),
    all = rv_mkskat(c("calpha", "skat"), NULL)
  ))
  result <- rv_test(study$genotypes, nulls, test, "perturbation", seed = seed, components = TRUE)
  data.frame(
    trait = result$trait, is_omnibus = is.na(result$component), p_value = signif(result$p_value, 2)
  )
}

# The paper's steps work on matrices of samples by samples, so they are timed only in small studies.
run_times <- function(seed) {
  steps <- new.env()
  sys.source(system.file("bench", "mkskat-reference.R", package = "rarescore"), steps)
  settings <- grid_of(n = c(250, 500, 1000, 2000, 20000), variants = c(25, 100, 400))
  times <- mapply(settings$n, settings$variants, FUN = function(n, variants) {
    design <- rv_design(n = n, trait = "quantitative", pool = rv_haplotypes(1e4, variants))
    study <- rv_simulate(design)
    null <- rv_null(y ~ 1, study$data)
    test <- rv_mkskat(c("count", "weighted_count", "calpha", "skat"), c(0.01, 0.03, 0.05))
    by_steps <- function() {
      steps$paper_mkskat(as.matrix(study$genotypes), residuals(null), rep(1, n), rep(1, n), 1e4)
    }
    c(
      ours = seconds(function() rv_test(study$genotypes, null, test, "perturbation", 1e4)),
      steps = if (n <= 500) seconds(by_steps) else NA
    )
  })
  data.frame(settings, t(times))
}

jobs <- c(
  jobs_over(
    grid_of(n = c(1000, 2000), table = 1:5), function(n, table) paste0(table, " n=", n), cell_rates
  ),
  job("2 by auto", function(seed) cell_rates(2, 1000, seed, "auto"), "auto"),
  job("traits", many_traits, "traits"), job("times", run_times, "times", timed = TRUE)
)
