# Whole scans of a biobank beside regenie, the reading of its files, and how both scale.
#
#   Rscript inst/bench/biobank.R FOLDER
#
# Run it on an idle Linux machine, with plink2 and bcftools. It writes three cohorts (12 GB) into
# FOLDER unless they are there. Without regenie on the PATH, the peer is SKATBinary_Robust() on the
# gene of median size, which takes some twenty times as long as regenie does for a gene.

beside <- function(name) system.file("bench", name, package = "rarescore")
source(beside("common.R"))
source(beside("cohort.R"))
dir.create(commandArgs(TRUE)[1], showWarnings = FALSE)
setwd(commandArgs(TRUE)[1])
shapes <- list(default = c(1e5, 200), genes = c(1e5, 2000), samples = c(5e5, 200))
for (name in names(shapes)[!file.exists(paste0(names(shapes), ".masks"))]) {
  write_cohort(name, shapes[[name]][1], shapes[[name]][2])
}
three <- c("burden", "skat", "skato")
people <- data.table::fread("default.pheno", data.table = FALSE)
formula_of <- function(trait) stats::reformulate(paste0("X", 1:10), trait)

run <- function(program, ...) {
  stopifnot(system2(program, shQuote(c(...)), stdout = FALSE, stderr = FALSE) == 0)
}

whole_scan <- function(cohort, trait, tests = three, runs = 5) {
  arguments <- shQuote(c(beside("biobank-scan.R"), cohort, trait, tests))
  peak <- NULL
  time <- seconds(runs = runs, function() {
    peak <<- system2(file.path(R.home("bin"), "Rscript"), arguments, stdout = TRUE, stderr = FALSE)
  })
  list(seconds = time, peak = as.numeric(peak))
}

# Calls `use(source)` on the variants of some sets, or of the whole file.
with_variants <- function(path, sets, threads, use) {
  genotypes <- rv_genotypes(path)
  rule <- rarescore:::variant_rule(rv_control(), 0.01)
  source <- rarescore:::open_variants(genotypes, sets, seq_len(genotypes$n_samples), rule, threads)
  on.exit(source$close())
  use(source)
}

read_all <- function(source) {
  rows <- seq_len(nrow(source$sites))
  for (some in split(rows, rows %/% 5000)) source$read(some)
}

median_gene <- function() {
  listed <- data.table::fread("default.sets")
  genes <- split(listed$variant, listed$set)
  chosen <- rv_sets(genes[order(lengths(genes))[length(genes) / 2]])
  block <- with_variants("default.bed", chosen, 1, function(source) {
    source$read(seq_len(nrow(source$sites)))
  })
  as.matrix(Matrix::sparseMatrix(
    block$sample + 1, p = block$start, x = block$dosage, dims = c(1e5, length(block$maf))
  ))
}

regenie_seconds <- function(trait) {
  seconds(runs = 1, function() {
    run(
      "regenie", "--step", 2, "--ignore-pred", "--bed", "default", "--out", "regenie",
      "--phenoFile", "default.pheno", "--phenoCol", trait, "--covarFile", "default.pheno",
      "--covarColList", paste0("X", 1:10, collapse = ","), "--set-list", "default.setlist",
      "--anno-file", "default.annotations", "--mask-def", "default.masks", "--aaf-bins", 0.01,
      "--vc-maxAAF", 0.01, "--vc-tests", "skato", "--build-mask", "sum", "--bsize", 200,
      "--threads", 2, if (trait == "case") c("--bt", "--firth", "--approx") else "--qt"
    )
  })
}

# The peer's seconds for all 200 genes, how many times faster to be, and the limit for a strong hit.
peer_of <- if (nzchar(Sys.which("regenie"))) {
  function(trait) {
    total <- regenie_seconds(trait)
    list(name = "regenie", total = total, target = 20, hit = 20 * total / 200)
  }
} else {
  need_peers("SKAT")
  g <- suppressMessages(median_gene())
  null <- SKAT::SKAT_Null_Model(formula_of("case"), people, out_type = "D", Adjustment = FALSE)
  gene <- seconds(function() SKAT::SKATBinary_Robust(g, null, method = "SKATO"), runs = 2)
  function(trait) list(name = "SKAT", total = 200 * gene, target = 400, hit = gene)
}

# A gene of 150 variants and 2,000 carriers, whose burden test has a p-value just under 1e-15.
strong_hit <- function(trait) {
  set.seed(1)
  variant <- c(1:150, sample(150, 1850, replace = TRUE, prob = 1 / (1:150)))
  carriers <- sample(1e5, 2000)
  g <- Matrix::sparseMatrix(carriers, variant, x = 1, dims = c(1e5, 150))
  rownames(g) <- people$IID
  for (step in 1:200) {
    if (trait == "case") {
      people$case[carriers[2 * step - 0:1]] <- 1
    } else {
      people$quant[carriers] <- people$quant[carriers] + 0.005
    }
    null <- rv_null(formula_of(trait), people)
    if (rv_test(g, null, "burden", "asymptotic")$p_value > 1e-15) next
    if (rv_test(g, null, "burden", seed = 1)$p_value < 1e-15) break
  }
  function() rv_test(g, null, c(three, "aspu"), seed = 1, threads = 2)
}

measure <- function(what, value, limit, detail) {
  cat(sprintf(
    "%-52s %7s %-16s %-3s %s\n", what, format(signif(value, 3)), limit$text,
    if (limit$holds(value)) "yes" else "NO", detail
  ))
}
at_most <- function(limit) list(text = paste("at most", limit), holds = function(x) x <= limit)
at_least <- function(limit) list(text = paste("at least", limit), holds = function(x) x >= limit)
ratio <- function(what, above, below, limit) {
  measure(what, above / below, limit, sprintf("%.3g s / %.3g s", above, below))
}

for (trait in c("case", "quant")) {
  of <- function(text) paste0(trait, ": ", text)
  peer <- peer_of(trait)
  base <- whole_scan("default", trait)
  ratio(of(paste("times faster than", peer$name)), peer$total, base$seconds, at_least(peer$target))
  with_aspu <- whole_scan("default", trait, c(three, "aspu"))
  ratio(of("time with aSPU added"), with_aspu$seconds, base$seconds, at_most(1.5))
  hit <- strong_hit(trait)
  ratio(
    of(sprintf("a hit of %.0e, over its limit", hit()$p_value[1])), seconds(hit, 1), peer$hit,
    at_most(1)
  )
  genes <- whole_scan("genes", trait, runs = 2)
  ratio(of("time for ten times the genes"), genes$seconds, base$seconds, at_most(11))
  samples <- whole_scan("samples", trait, runs = 2)
  ratio(of("time for five times the samples"), samples$seconds, base$seconds, at_most(6))
  measure(of("peak MB"), max(base$peak, with_aspu$peak), at_most(500), "")
  measure(of("peak MB, ten times the genes"), genes$peak, at_most(500), "")
  measure(of("peak MB, five times the samples"), samples$peak, at_most(1000), "")
}

with_variants("default.bed", NULL, 1, function(source) {
  ratio(
    "decoding the bed file on one thread, over cat", seconds(function() read_all(source)),
    seconds(function() run("cat", "default.bed")), at_most(3)
  )
})
export <- c("plink2", "--bfile", "default", "--memory", 2000, "--out", "default")
if (!file.exists("default.bcf")) {
  run(export[1], export[-1], "--make-pgen")
  run(
    export[1], export[-1], "--chr", 1, "--to-bp", 5e5 + 1, "--from-bp", 1, "--export", "vcf", "bgz"
  )
  run("bcftools", "view", "-Ob", "-o", "default.bcf", "default.vcf.gz")
}
for (path in c("default.vcf.gz", "default.bcf")) {
  peer <- seconds(function() run("bcftools", "view", "-Ou", path), runs = 3)
  for (threads in 2:1) {
    ours <- seconds(function() with_variants(path, NULL, threads, read_all), runs = 3)
    ratio(sprintf("%s on %d of 2 threads, over bcftools", path, threads), ours, peer, at_most(1))
  }
}
if (requireNamespace("pgenlibr", quietly = TRUE)) {
  reading <- function(path) seconds(function() with_variants(path, NULL, 1, read_all), runs = 3)
  cat(
    sprintf(
      "Reading pgen takes %.2f times as long as bed.\n",
      reading("default.pgen") / reading("default.bed")
    )
  )
}
