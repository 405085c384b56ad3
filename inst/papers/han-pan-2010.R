# Han and Pan (2010): aSum. See jobs.R.

coded <- rv_control(allele = "coded", allow_invalid = TRUE)
closed <- c(Score = "score", SSU = "ssu", SSUw = "ssuw", UminP = "uminp", Sum = "sum")

# Each job is named as its row is printed, as in "7 NF=2 MAF=0.05".
published_rows <- function(tables) {
  published <- utils::read.csv(papers_file("published", "han-pan-2010.csv"))
  unique(published[published$table %in% tables, c("table", "setting")])
}

value_in <- function(setting, name) as.numeric(sub(sprintf(".*%s=(\\S+).*", name), "\\1", setting))

# Ten markers with a latent correlation of 0.4, around a causal variant that is not typed.
exchangeable_design <- function(cases, odds_ratio) {
  rv_design(
    cases,
    variants = 11, frequency = function(count) replace(stats::runif(count, 0.2, 0.8), 6, 0.2),
    rho = 0.4, correlation = "exchangeable", effects = log(odds_ratio) * (1:11 == 6), hidden = 6,
    baseline = 0.2
  )
}

# The stand-in for a HapMap gene: haplotypes that copy one of a few founders, but for one allele in
# twenty. More founders leave more negative correlations that no recoding can remove.
founder_pool <- function(haplotypes, variants, founders) {
  set.seed(2008)
  alleles <- matrix(stats::rbinom(founders * 10 * variants, 1, 0.5), founders)
  copies <- alleles[sample.int(founders, haplotypes, replace = TRUE), ]
  pool <- abs(copies - (stats::runif(length(copies)) < 0.05))
  recoded(pool[, which(abs(colMeans(pool) - 0.5) < 0.3)[seq_len(variants)]])
}

# The paper flips a variant while it is negatively correlated with more than half of them.
recoded <- function(pool) {
  repeat {
    negative <- colSums(stats::cor(pool) < 0)
    if (max(negative) <= ncol(pool) / 2) {
      return(pool)
    }
    pool[, which.max(negative)] <- 1 - pool[, which.max(negative)]
  }
}

# CHI3L2 has one causal variant, which is typed. In IL21R it is any one, and is left out. Tables 3
# and 4 draw from 90 people, and table 5 from 120 haplotypes.
gene_design <- function(table, cases, odds_ratio) {
  variants <- c("3" = 17, "4" = 28, "5" = 20)[[table]]
  pool <- founder_pool(if (table == "5") 120 else 180, variants, if (table == "3") 3 else 8)
  # An effect that is not quite 0 keeps the variant hidden under the null.
  effect <- max(log(odds_ratio), 1e-12)
  rv_design(
    cases,
    pool = if (table == "5") pool else pool[1:90, ] + pool[91:180, ],
    pool_of = if (table == "5") "haplotypes" else "people",
    effects = function(frequency) {
      effect * (seq_len(variants) == if (table == "3") 9 else sample.int(variants, 1))
    },
    hidden = if (table != "3") "causal", baseline = 0.2
  )
}

common_variants <- function(table, setting, seed) {
  cases <- value_in(setting, "n")
  odds_ratio <- value_in(setting, "OR")
  design <- if (table == "1") {
    exchangeable_design(cases, odds_ratio)
  } else {
    gene_design(as.character(table), cases, odds_ratio)
  }
  rates_of <- function(...) rates(design, ..., seed = seed, control = coded)
  rbind(
    rates_of(c(closed, list(naSum = rv_asum(1), "naSum at 0.1" = rv_asum())), "asymptotic"),
    rates_of(c("aSum-P" = "asum"), "permutation", 1000), rates_of(c(aSum = "asum"), "moment", 100)
  )
}

by_alpha0 <- function(table, setting, seed) {
  alpha0 <- c(0.05, 0.1, 0.2, 0.5, 1)
  tests <- stats::setNames(lapply(alpha0, rv_asum), paste("aSum at", alpha0))
  design <- exchangeable_design(500, value_in(setting, "OR"))
  rates(design, tests, "moment", 100, seed = seed, control = coded)
}

# Nine causal variants whose frequencies are uniform given their sum, and perhaps neutral ones: of a
# stated frequency, or with those of the first causal ones.
rare_design <- function(table, setting) {
  stated <- function(name, otherwise) {
    if (grepl(paste0("\\b", name, "="), setting)) value_in(setting, name) else otherwise
  }
  neutral <- stated("NF", 0)
  odds_ratios <- if (table <= 8) rep(stated("OR", 1.8), 3) else c(stated("OR", 3), 0.5, 1.5)
  rv_design(
    500,
    variants = 9 + neutral, baseline = 0.2,
    frequency = function(count) {
      causal <- stated("sMAF", 0.05) * proportions(stats::rexp(9))
      c(causal, rep_len(stated("MAF", causal), neutral))
    },
    effects = c(rep(log(odds_ratios), each = 3), numeric(neutral))
  )
}

# Tests the studies of a design in one scan, since their traits are the same.
scan_studies <- function(studies, tests, method, ...) {
  genotypes <- lapply(studies, function(study) unname(as.matrix(study$genotypes)))
  rv_scan(
    do.call(cbind, genotypes), rv_null(y ~ 1, studies[[1]]$data),
    consecutive_sets(vapply(genotypes, ncol, 0)), tests, method, 100,
    max_maf = 0.5, ...
  )
}

# Wald's test decides the flips, and only permutations beyond the observed value count. Their share
# is the mid-p-value less its half of the ties.
other_readings <- function(design, seed) {
  studies <- replicate(1000, rv_simulate(design), simplify = FALSE)
  tests <- list(aSum = rv_asum(flip_by = "wald"), aSumC = rv_asumc(flip_by = "wald"))
  fitted <- scan_studies(studies, tests, "moment", seed = seed)
  counted <- scan_studies(studies, tests, "permutation", seed = seed)
  counted$p_value <- 2 * counted$p_mid - counted$p_value
  counted$test <- paste0(counted$test, "-P")
  rows <- rejected(rbind(fitted, counted))
  rows$test <- paste0(rows$test, "*")
  rows
}

rare_variants <- function(table, setting, seed) {
  design <- rare_design(table, setting)
  rates_of <- function(...) rates(design, ..., seed = seed)
  rbind(
    rates_of(c(closed, CMC = "cmc"), "asymptotic"),
    rates_of(c("aSum-P" = "asum", "aSumC-P" = "asumc"), "permutation", 1000),
    rates_of(c(aSum = "asum", aSumC = "asumc", "w-Sum" = "wsum"), "moment", 100),
    other_readings(design, seed)
  )
}

# Steps 1 to 5 of the paper in plain R, as far as (U - U0) / sqrt(V0), which the package keeps to
# itself.
adjusted_sum <- function(study) {
  genotypes <- as.matrix(study$genotypes)
  residuals <- study$data$y - 0.5
  scores <- crossprod(genotypes, cbind(residuals, replicate(100, sample(residuals))))
  deviations <- sqrt(diag(stats::var(genotypes)) * 999 / 4)
  sums <- colSums(ifelse(scores < stats::qnorm(0.05) * deviations, -scores, scores))
  (sums[1] - mean(sums[-1])) / stats::sd(sums[-1])
}

# The package reports the naive z and the p-value, whose chi-square quantile is (aSum - b) / a.
null_statistics <- function(seed) {
  studies <- replicate(1000, rv_simulate(exchangeable_design(500, 1)), simplify = FALSE)
  result <- scan_studies(studies, "asum", "moment", seed = seed, control = coded)
  adjusted <- vapply(studies, adjusted_sum, 0)
  fitted <- stats::qchisq(result$p_value, 1, lower.tail = FALSE)
  round(data.frame(naive = result$statistic, adjusted, fitted), 3)
}

# The stand-in for a block of the ALS study, whose second variant has an odds ratio of 1.9.
block_p_values <- function(variants, seed) {
  design <- rv_design(
    276, 268,
    pool = founder_pool(200, variants, 4), effects = log(1.9) * (seq_len(variants) == 2)
  )
  study <- rv_simulate(design, seed)
  test <- function(...) {
    control <- rv_control(allele = "coded", coding = "genotypic")
    rv_test(study$genotypes, rv_null(y ~ 1, study$data), ..., seed = seed, control = control)
  }
  result <- rbind(test(closed, "asymptotic"), test(c("aSum-P" = "asum"), "permutation", 5e6))
  data.frame(test = result$test, p_value = signif(result$p_value, 2))
}

jobs <- c(
  jobs_over(published_rows(c(1, 3:5)), paste, common_variants),
  jobs_over(published_rows(2), paste, by_alpha0),
  jobs_over(published_rows(6:11), paste, rare_variants),
  job("figure 1", null_statistics, "statistics"),
  jobs_over(grid_of(variants = 3:4), function(...) paste("block of", ...), block_p_values, "blocks")
)
