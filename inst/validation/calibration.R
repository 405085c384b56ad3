# How often `auto` rejects under the null, on real genes with a trait that depends on ancestry.
#
#   Rscript inst/validation/calibration.R FOLDER [sets for each case ratio = 500000] [table.csv]
#
# FOLDER holds exomes as *.vcf.gz, genes.tsv (gene, chrom, start, end) and phenotypes.tsv (IID, sex
# and PC1 to PC5). The manual's figures are for chromosomes 18, 21 and 22 of the 1000 Genomes
# Project.

library(rarescore)
options(cli.progress_show_after = Inf)
arguments <- commandArgs(TRUE)
folder <- arguments[1]
wanted_sets <- if (length(arguments) > 1) as.numeric(arguments[2]) else 5e5
tests <- c("burden", "skat", "skato", "aspu")
levels <- c(1e-2, 1e-3, 1e-4)
# Each gene is three sets, down to its singletons, so that sets with few carriers are tried too.
cutoffs <- c(0.01, 0.001, 0.0002)

# The rare variants as a sparse matrix, so that the files are read once and not for every trait.
load_exomes <- function(folder) {
  files <- rv_genotypes(Sys.glob(file.path(folder, "*.vcf.gz")))
  rule <- c(rv_control(), max_maf = 0.01)
  sets <- rv_sets(file.path(folder, "genes.tsv"))
  source <- rarescore:::open_variants(files, sets, seq_len(files$n_samples), rule, 2)
  on.exit(source$close())
  block <- source$read(seq_len(nrow(source$sites)))
  g <- Matrix::sparseMatrix(
    i = block$sample + 1, p = block$start, x = block$dosage,
    dims = c(files$n_samples, nrow(source$sites)), dimnames = list(files$samples, NULL)
  )
  members <- source$members[block$status[source$members$site] == 0, ]
  list(g = rv_genotypes(g), sets = rv_sets(split(members$site, members$set)))
}

exomes <- load_exomes(folder)
people <- utils::read.delim(file.path(folder, "phenotypes.tsv"))
risk <- 0.6 * people$PC1 + 0.4 * (people$sex == "male")

# One trait's rejections: a row for each test, level and kind of p-value.
one_trait <- function(share, seed) {
  set.seed(seed)
  intercept <- stats::uniroot(function(a) mean(stats::plogis(a + risk)) - share, c(-20, 20))$root
  people$y <- stats::rbinom(nrow(people), 1, stats::plogis(intercept + risk))
  null <- rv_null(y ~ sex + PC1 + PC2 + PC3 + PC4 + PC5, people)
  scan <- function(...) {
    result <- rv_scan(exomes$g, null, exomes$sets, ..., max_maf = cutoffs, threads = 1)
    result[!is.na(result$p_value), ]
  }
  auto <- scan(tests)
  # It is so far off that every fourth trait shows it well enough.
  asymptotic <- if (seed %% 4 == 0) scan(tests[1:3], "asymptotic")
  many <- auto$n_carriers > 40
  count <- function(kind, p, test) {
    below <- rowsum(1 * outer(p, c(1, levels), `<=`), test)
    data.frame(
      cases = share, kind, test = rownames(below), level = rep(levels, each = nrow(below)),
      sets = below[, 1], rejected = as.vector(below[, -1]), row.names = NULL
    )
  }
  rbind(
    count("auto", auto$p_value, auto$test), count("mid_over_40", auto$p_mid[many], auto$test[many]),
    if (!is.null(asymptotic)) count("asymptotic", asymptotic$p_value, asymptotic$test)
  )
}

# Sets share a trait, and some share variants, so the standard error comes from the spread over
# traits.
rate_over_level <- function(rows) {
  expected <- sum(rows$sets) * rows$level[1]
  data.frame(
    rows[1, c("cases", "kind", "test", "level")],
    sets = sum(rows$sets), ratio = sum(rows$rejected) / expected,
    error = stats::sd(rows$rejected) * sqrt(nrow(rows)) / expected
  )
}

traits <- ceiling(1.01 * wanted_sets / length(exomes$sets$names) / length(cutoffs))
jobs <- expand.grid(trait = seq_len(traits), share = c(0.5, 0.1, 0.01))
counts <- do.call(rbind, parallel::mclapply(seq_len(nrow(jobs)), function(job) {
  one_trait(jobs$share[job], seed = job)
}))
groups <- split(counts, counts[c("level", "test", "cases", "kind")], drop = TRUE)
rates <- do.call(rbind, lapply(groups, rate_over_level))
rates[c("ratio", "error")] <- round(rates[c("ratio", "error")], 3)
if (length(arguments) > 2) utils::write.csv(rates, arguments[3], row.names = FALSE)

cat("The rejection rate over the level, with its standard error\n")
rates$shown <- sprintf("%.2f (%.2f)", rates$ratio, rates$error)
print(stats::ftable(
  tapply(rates$shown, rates[c("cases", "test", "kind", "level")], identity),
  row.vars = 1:2
))
too_high <- rates$kind == "auto" & rates$ratio - 2 * rates$error > 1
too_low <- rates$kind == "mid_over_40" & rates$ratio + 2 * rates$error < 0.7
cat(sum(too_high), "rates of auto are two standard errors above their level;", sum(too_low))
cat(" mid-p rates are two below 0.7 of it.\n")
