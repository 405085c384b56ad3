# What a further trait costs, beside cat, glm() and regenie.
#
#   Rscript inst/bench/phenome.R PREFIX [relatives] [few] [traits] [memory] [regenie]
#
# Without naming any of those parts, all are run. Use an idle Linux machine with two cores or more.
# The README beside this file describes the cohort at PREFIX. `memory` writes a bed file of ten
# times its size to the temporary folder, and `regenie` needs that program on the PATH.

beside <- function(name) system.file("bench", name, package = "rarescore")
source(beside("common.R"))
options(cli.progress_show_after = Inf)
arguments <- commandArgs(TRUE)
in_cohort <- function(extension) paste0(arguments[1], extension)
covariates <- c("age", "sex", paste0("PC", 1:10))
binary <- paste0("Y", 1:100)
three <- c("burden", "skat", "skato")
people <- data.table::fread(in_cohort(".pheno"), data.table = FALSE)

quietly <- function(code) suppressWarnings(suppressMessages(code))
cpu_seconds <- function(code) sum(system.time(quietly(code))[c(1, 2, 4, 5)])
show <- function(what, value, target, detail = "") {
  cat(sprintf("%-58s %8s  %-14s %s\n", what, format(signif(value, 3)), target, detail))
}
show_ratio <- function(what, above, below, target, unit = "s") {
  show(what, above / below, target, sprintf("%.3g %s / %.3g %s", above, unit, below, unit))
}

fit <- function(traits, ...) rv_nulls(stats::reformulate(covariates), people, traits, ...)
scan <- function(null, tests = three, threads = 1) {
  rv_scan(in_cohort(".bed"), null, in_cohort(".sets"), tests, seed = 1, threads = threads)
}

# A process of phenome-scan.R: its `seconds`, and its `peak` megabytes.
whole_process <- function(prefix, phenotypes, threads, masks, traits) {
  words <- shQuote(c(beside("phenome-scan.R"), prefix, phenotypes, threads, masks, traits))
  time <- system.time(peak <- system2(file.path(R.home("bin"), "Rscript"), words, TRUE, FALSE))
  list(seconds = time[["elapsed"]], peak = as.numeric(peak))
}

further_traits <- function() {
  first <- quietly(fit("Y1"))
  further <- function(all, one, count) (cpu_seconds(all) - cpu_seconds(one)) / (count - 1)
  fitting <- further(nulls <- fit(binary), fit("Y1"), 100)
  by_glm <- cpu_seconds(for (trait in binary[1:5]) {
    stats::glm(stats::reformulate(covariates, trait), stats::binomial, people)
  })
  show_ratio("fitting a further trait, over glm()", fitting, by_glm / 5, "at most 0.33")
  megabytes <- function(x) length(serialize(x, NULL)) / 1e6
  show(
    "MB for a further trait, uncompressed", (megabytes(nulls) - megabytes(first)) / 99, "under 1"
  )

  cat_bed <- function() system2("cat", shQuote(in_cohort(".bed")), stdout = FALSE)
  quietly(scan(first))
  alone <- cpu_seconds(scan(first))
  on_one <- system.time(quietly(scan(nulls)))
  each <- (sum(on_one[1:2]) - alone) / 99
  show_ratio("a further trait, over cat of the bed file", each, seconds(cat_bed), "at most 3")
  on_two <- seconds(function() quietly(scan(nulls, threads = 2)), runs = 1)
  show_ratio("one thread, over two", on_one[["elapsed"]], on_two, "at least 1.8")
  with_aspu <- cpu_seconds(scan(nulls, c(three, "aspu")))
  show_ratio("with aSPU added", with_aspu, sum(on_one[1:2]), "at most 1.4")

  # The first gene has an effect on these two, and a hit's far tail is no part of a typical trait.
  sets <- data.table::fread(in_cohort(".sets"))
  sets <- rv_sets(sets[sets$set != sets$set[1], ])
  of_nulls <- function(nulls) rv_scan(in_cohort(".bed"), nulls, sets, three, seed = 1, threads = 1)
  alone <- cpu_seconds(of_nulls(first))
  others <- list(skewed = ~skewed, "Cox" = ~ Surv(time, event))
  for (kind in names(others)) {
    nulls <- quietly(fit(c(list("Y1"), stats::setNames(rep(others[kind], 4), paste0("copy", 1:4)))))
    cost <- (cpu_seconds(of_nulls(nulls)) - alone) / 4
    show_ratio(sprintf("a %s trait, over a binary one", kind), cost, each, "at most 3")
  }
}

# The null fit and the scan, with the relationship file and without.
relatives <- function() {
  for (trait in c("case", "quant", "skewed")) {
    analyse <- function(kinship) {
      formula <- stats::reformulate(covariates, trait)
      cpu_seconds(scan(rv_null(formula, people, kinship = kinship)))
    }
    show_ratio(
      paste(trait, "with relatives, over without"), analyse(in_cohort(".grm.sp")), analyse(NULL),
      "at most 3"
    )
  }
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  show("peak MB of this process so far", as.numeric(gsub("[^0-9]", "", peak)) / 1024, "under 1000")
}

# Thirty cases in ten strata, and 20 variants that 60% carry. Four of the cases carry, or 17.
few_cases <- function() {
  set.seed(1)
  few <- data.frame(centre = rep(letters[1:10], 2000), y = rep(1:0, c(30, 19970)))
  null <- rv_null(y ~ centre, few)
  nulls <- quietly(fit("Y1"))
  gene <- cpu_seconds(scan(nulls)) / length(unique(data.table::fread(in_cohort(".sets"))$set))
  for (cases in c(17, 4)) {
    carriers <- c(seq_len(cases), 30 + sample(19970, 12000))
    g <- Matrix::sparseMatrix(carriers, seq_along(carriers) %% 20 + 1, x = 1, dims = c(20000, 20))
    cost <- cpu_seconds(rows <- rv_test(g, null, three, seed = 1, threads = 1))
    what <- sprintf("few cases at p = %.0e, over an average gene", min(rows$p_value))
    show_ratio(what, cost, gene, "at most 50")
  }
}

# The cohort's variants ten times over, each copy at places and in genes of its own.
tenfold_genes <- function() {
  prefix <- tempfile()
  bim <- data.table::fread(in_cohort(".bim"), data.table = FALSE)
  sets <- data.table::fread(in_cohort(".sets"), data.table = FALSE)
  bed <- file(paste0(prefix, ".bed"), "wb")
  for (copy in 1:10) {
    source <- file(in_cohort(".bed"), "rb")
    if (copy > 1) readBin(source, "raw", 3)
    while (length(bytes <- readBin(source, "raw", 2^24)) > 0) writeBin(bytes, bed)
    close(source)
    moved <- replace(bim, "V4", list(bim$V4 + (copy - 1) * max(bim$V4)))
    moved$V2 <- sprintf("%s:%d:%s:%s", moved$V1, as.integer(moved$V4), moved$V6, moved$V5)
    own <- data.frame(
      set = paste0(sets$set, "_", copy), variant = moved$V2[match(sets$variant, bim$V2)]
    )
    data.table::fwrite(
      moved, paste0(prefix, ".bim"), copy > 1, sep = "\t", col.names = FALSE, scipen = 20
    )
    data.table::fwrite(own, paste0(prefix, ".sets"), copy > 1, sep = "\t")
  }
  close(bed)
  file.copy(in_cohort(".fam"), paste0(prefix, ".fam"))
  prefix
}

# The further traits are the first hundred, each moved along the samples.
memory <- function() {
  copies <- lapply(1:9, function(by) people[c(seq_len(nrow(people))[-(1:by)], 1:by), binary])
  traits <- stats::setNames(do.call(cbind, c(list(people[binary]), copies)), paste0("Y", 1:1000))
  phenotypes <- tempfile()
  data.table::fwrite(cbind(people[c("IID", covariates)], traits), phenotypes, sep = "\t", na = "NA")
  peak <- function(prefix, path, traits) whole_process(prefix, path, 1, "none", traits)$peak
  few <- peak(in_cohort(""), in_cohort(".pheno"), binary[1:10])
  tenfold <- peak(tenfold_genes(), in_cohort(".pheno"), binary[1:10])
  show_ratio(
    "peak memory of 10 traits, with ten times the genes", tenfold, few, "at most 1.1", "MB"
  )
  show("peak MB of 1,000 traits", peak(in_cohort(""), phenotypes, names(traits)), "under 1500")
}

regenie <- function() {
  cat(system2("regenie", "--version", stdout = TRUE), "\n")
  for (traits in list("case", binary[1:5])) {
    theirs <- seconds(runs = 1, function() {
      stopifnot(system2("regenie", stdout = FALSE, shQuote(c(
        "--step", 2, "--ignore-pred", "--bed", in_cohort(""), "--out", tempfile(), "--threads", 2,
        "--phenoFile", in_cohort(".pheno"), "--phenoColList", paste(traits, collapse = ","),
        "--covarFile", in_cohort(".pheno"), "--covarColList", paste(covariates, collapse = ","),
        "--set-list", in_cohort(".setlist"), "--anno-file", in_cohort(".annotations"),
        "--mask-def", in_cohort(".masks"), "--aaf-bins", 0.01, "--vc-maxAAF", 0.01,
        "--vc-tests", "skato", "--build-mask", "sum", "--bsize", 200, "--bt", "--firth", "--approx"
      ))) == 0)
    })
    ours <- seconds(runs = 3, function() {
      whole_process(in_cohort(""), in_cohort(".pheno"), 2, in_cohort(".masks"), traits)
    })
    target <- paste("at least", if (length(traits) == 1) 50 else 120)
    show_ratio(sprintf("regenie over rarescore, %d trait(s)", length(traits)), theirs, ours, target)
  }
}

parts <- list(
  relatives = relatives, few = few_cases, traits = further_traits, memory = memory,
  regenie = regenie
)
cat("With", best_level(), "\n")
for (part in if (length(arguments) > 1) arguments[-1] else names(parts)) parts[[part]]()
