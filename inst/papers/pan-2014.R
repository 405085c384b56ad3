# Pan, Kim, Zhang, Shen and Wei (2014): aSPU. See jobs.R.

powers <- c(1:8, 15, 16, 31, 32, Inf)
spu_label <- function(component) sprintf("SPU(%s)", sub(".*=", "", component))
step_up <- function(...) rv_control(stopping = "step_up", max_resamples = 1e5, ...)
kernels <- list(SKAT = rv_skat("flat"), "SKAT-O" = rv_skato("flat"))
beta_kernels <- list("SKAT*" = rv_skat(), "SKAT-O*" = rv_skato())
closed <- function(tests) stats::setNames(tests, paste0("A-", names(tests)))

# The odds ratios of each table's causal variants. File S1's tables 1 to 5 have no linkage.
mixed <- function() c(3, 1 / 3, 2, 2, 2, 1 / 2, 1 / 2, 1 / 2)
odds_ratios <- list(
  "1" = function() rep(1, 8), "2" = function() stats::runif(8, 1, 2), "3" = mixed,
  S1 = function() rep(1, 8), S2 = function() rep(2, 8), S3 = function() stats::runif(8, 1, 3),
  S4 = mixed, S5 = function() 5
)

design_of <- function(table, neutral, ...) {
  rv_design(
    500,
    variants = c(if (table == "S5") 1 else 8, neutral), frequency_range = c(0.001, 0.01),
    rho = if (startsWith(table, "S")) 0 else 0.9,
    effects = function(frequency) c(log(odds_ratios[[table]]()), numeric(neutral)), ...
  )
}

all_tests <- function(table, neutral, seed) {
  rates_of <- function(...) rates(design_of(table, neutral), ..., seed = seed, replicates = 1000)
  others <- c(
    "aSum+" = "asum_plus", aSum2d = "asum_2d", aSSU = "assu", KBAC = "kbac", aSum = "asum",
    PWST = "pwst", EREC = "erec", BhGLM = "bhglm"
  )
  tests <- c(aSPU = list(rv_aspu(powers)), others)
  printed <- c(TRUE, !startsWith(table, "S"))
  rbind(
    rates_of(tests, "permutation", 200, label = spu_label),
    rates_of(c(UminP = "uminp", kernels[printed]), "asymptotic"),
    other_readings(rates_of), rates_of(beta_kernels[printed], "asymptotic")
  )
}

# Twice the smaller of two tails is at most 0.05 when either is at most 0.025.
other_readings <- function(rates_of) {
  sorted <- list("aSum+" = rv_asum_plus("z"), aSum2d = rv_asum_2d("z"), aSSU = rv_assu("z"))
  tails <- lapply(c(up = "greater", down = "less"), function(side) rv_erec(alternative = side))
  doubled <- sum(rates_of(tails, "permutation", 200, alpha = 0.025)$rate)
  rows <- rbind(
    rates_of(list(aSPU = rv_aspu(powers)), "perturbation", 200, label = spu_label),
    rates_of(sorted, "permutation", 200),
    data.frame(alpha = 0.05, test = "EREC", replicates = 1000, rate = doubled)
  )
  rows$test <- paste0(rows$test, "*")
  rows
}

small_levels <- c(0.05, 0.01, 0.005, 0.001, 0.0005)

at_small_levels <- function(table, replicates) {
  function(seed) {
    design <- design_of(table, 96)
    run <- function(...) {
      rates(design, ..., seed = seed, alpha = small_levels, replicates = replicates)
    }
    rbind(
      run(list(aSPU = rv_aspu(powers)), "permutation", control = step_up(), label = spu_label),
      run(kernels, "permutation", control = step_up()), run(closed(kernels), "asymptotic"),
      run(beta_kernels, "permutation", control = step_up()),
      run(closed(beta_kernels), "moment", 1000)
    )
  }
}

# The covariate is independent of the genotypes, so permuting residuals is valid here.
with_covariate <- function(seed) {
  design <- design_of(
    "1", 96,
    covariates = function(n) data.frame(x = stats::rnorm(n, 0, sqrt(10))), covariate_effects = 1
  )
  suppressWarnings(rates(
    design, list(aSPU = rv_aspu(powers)), "permutation",
    seed = seed, alpha = small_levels, replicates = 2e4, label = spu_label,
    control = step_up(permute = "residuals")
  ))
}

# The stand-in for GAW17 has its 697 people, 2,476 genes and 18,131 variants of at most 1%, and the
# genes of table 4 with their numbers of variants and of causal ones. Each causal allele has an odds
# ratio of 2, and about 30% are cases.
causal_genes <- data.frame(
  gene = c(
    "PIK3C2B", "VNN1", "BCHE", "LPL", "SIRT1", "SOS2", "RRAS", "PLAT", "VLDLR", "SREBF1", "KDR",
    "FLT1", "HSP90AA1"
  ),
  variants = c(60, 6, 28, 15, 23, 7, 5, 25, 23, 21, 14, 25, 20),
  causal = c(23, 1, 13, 2, 9, 2, 2, 8, 8, 10, 8, 8, 3)
)

mini_exome <- function() {
  set.seed(17)
  others <- gene_sizes(2476 - nrow(causal_genes) - 1, 18131 - sum(causal_genes$variants) - 15)
  sets <- consecutive_sets(
    c(causal_genes$variants, 15, others), c(causal_genes$gene, "HIF3A", seq_along(others))
  )
  list(
    genotypes = sparse_genotypes(697, rare_counts(18131, 13, 1.5)), sets = sets,
    causal = unlist(Map(utils::head, sets[causal_genes$gene], causal_genes$causal)),
    people = data.frame(
      age = stats::rnorm(697, 42, 20), sex = stats::rbinom(697, 1, 0.5),
      smokes = stats::rbinom(697, 1, 0.25)
    )
  )
}

with_trait <- function(exome) {
  people <- exome$people
  predictor <- log(2) * Matrix::rowSums(exome$genotypes[, exome$causal]) +
    0.04 * (people$age - 42) + 0.7 * people$smokes
  risk <- function(intercept) stats::plogis(intercept + predictor)
  intercept <- stats::uniroot(function(x) mean(risk(x)) - 0.3, c(-10, 10))$root
  cbind(people, y = stats::rbinom(697, 1, risk(intercept)))
}

# The members of SKAT-O are of no interest here.
by_power <- function(result) {
  result <- result[is.na(result$component) | result$test == "aSPU", ]
  result$test <- ifelse(is.na(result$component), result$test, spu_label(result$component))
  result
}

genome_scan <- function(seed) {
  exome <- mini_exome()
  null <- rv_null(y ~ ., with_trait(exome))
  scan <- function(tests, method, ...) {
    rv_scan(exome$genotypes, null, exome$sets, tests, method, ..., seed = seed, components = TRUE)
  }
  result <- by_power(rbind(
    scan(c(aSPU = "aspu", kernels), "bootstrap", control = step_up()),
    scan(closed(kernels), "asymptotic")
  ))
  shown <- c("SPU(1)", "SPU(2)", "SPU(8)", "aSPU", names(kernels), names(closed(kernels)))
  columns <- lapply(stats::setNames(nm = shown), function(test) {
    round(-result$log10_p[result$test == test], 2)
  })
  draws <- result$resamples[result$test == "aSPU"]
  data.frame(gene = names(exome$sets), draws, columns, check.names = FALSE)
}

gene_power <- function(gene, seed) {
  exome <- mini_exome()
  nulls <- lapply(stats::setNames(nm = 1:200), function(trait) rv_null(y ~ ., with_trait(exome)))
  result <- by_power(rv_test(
    exome$genotypes[, exome$sets[[gene]]], nulls, c(aSPU = "aspu", kernels), "bootstrap", 1000,
    seed = seed, components = TRUE
  ))
  rejected(result)
}

# The genotypes are kept and the trait is random. Each of 50 traits meets 1,000 orders of people.
gene_size <- function(gene, seed) {
  exome <- mini_exome()
  variants <- length(exome$sets[[gene]])
  alleles <- Matrix::mat2triplet(exome$genotypes[, exome$sets[[gene]]])
  results <- lapply(1:50, function(trait) {
    shuffled <- Matrix::sparseMatrix(
      as.vector(replicate(1000, sample.int(697)[alleles$i])),
      as.vector(outer(alleles$j, 0:999 * variants, "+")),
      x = 1, dims = c(697, 1000 * variants)
    )
    null <- rv_null(y ~ 1, data.frame(y = stats::rbinom(697, 1, 0.3)))
    by_power(rv_scan(
      shuffled, null, consecutive_sets(rep(variants, 1000)), c(aSPU = "aspu", kernels),
      "permutation",
      seed = seed + trait, components = TRUE, control = step_up()
    ))[c("test", "p_value")]
  })
  rejected(data.table::rbindlist(results), c(0.01, 0.001))
}

# The order in which the variants enter the lasso's path. The covariates are not penalised.
lasso_order <- function(genotypes, people) {
  covariates <- as.matrix(people[names(people) != "y"])
  path <- glmnet::glmnet(
    cbind(genotypes, covariates), people$y, "binomial",
    penalty.factor = rep(1:0, c(ncol(genotypes), ncol(covariates))), standardize = FALSE
  )$beta[seq_len(ncol(genotypes)), ]
  order(apply(path != 0, 1, match, x = TRUE))
}

# The mean number of causal variants among each method's best, over 20 traits. The variants are
# shuffled, so that no tie is broken by their place.
selection <- function(gene, seed) {
  exome <- mini_exome()
  found <- replicate(20, simplify = "array", {
    people <- with_trait(exome)
    columns <- sample(exome$sets[[gene]])
    genotypes <- exome$genotypes[, columns]
    ranked <- rv_variants(genotypes, rv_null(y ~ ., people), resamples = 1000, seed = seed)
    column <- as.integer(ranked$variant)
    orders <- cbind(column, column[order(-abs(ranked$z))], lasso_order(genotypes, people))
    apply(orders, 2, function(order) cumsum(columns[order] %in% exome$causal))
  })
  data.frame(
    grid_of(selected = seq_len(nrow(found)), method = c("aSPU", "UminP", "Lasso")),
    causal = as.vector(rowMeans(found, dims = 2))
  )
}

settings <- grid_of(neutral = c(0, 8, 16, 32, 64, 96, 128), table = names(odds_ratios))
settings <- settings[settings$table != "S5" | settings$neutral > 0, ]
by_gene <- function(name, genes, ...) {
  jobs_over(grid_of(gene = genes), function(gene) paste(name, gene), ...)
}

jobs <- c(
  jobs_over(settings, function(table, neutral) paste(table, neutral), all_tests),
  job("S6 96", at_small_levels("1", 2e4)), job("S7 96", at_small_levels("2", 1000)),
  job("S8 96", with_covariate),
  by_gene("4", causal_genes$gene, gene_power),
  by_gene("5", c("RRAS", "HIF3A", "PIK3C2B"), gene_size),
  job("scan", genome_scan, "scan"),
  by_gene("selection", causal_genes$gene, selection, "selection")
)
