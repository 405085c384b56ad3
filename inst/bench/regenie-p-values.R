# Sets rarescore's p-values beside those of regenie's step 2, which must be on the PATH.
# Rscript regenie-p-values.R PREFIX [GENES = 30] [FOLDER for regenie's output and the table]
#
# PREFIX names a cohort's files:
#   .bed, .bim, .fam       the genotypes, with the minor allele first
#   .pheno                 FID, IID, age, sex, PC1 to PC10, `case` (0 or 1) and `quant`, all
#                          known, in the order of the .fam file
#   .setlist, .annotations, .masks    regenie's --set-list, --anno-file and --mask-def
#   _pred.list             regenie's --pred: the .loco files of `case` and `quant`

library(rarescore)
arguments <- commandArgs(TRUE)
if (length(arguments) == 0) stop("Give the prefix of the cohort's files.", call. = FALSE)
if (!nzchar(Sys.which("regenie"))) stop("Put regenie on the PATH first.", call. = FALSE)
cohort <- function(ending) paste0(arguments[1], ending)
n_genes <- if (length(arguments) > 1) as.integer(arguments[2]) else 30
folder <- if (length(arguments) > 2) arguments[3] else tempfile()
dir.create(folder, showWarnings = FALSE)

covariates <- c("age", "sex", paste0("PC", 1:10))
rho <- c((0:5 / 10)^2, 0.5, 1)
genes <- utils::head(sub("\\s.*", "", readLines(cohort(".setlist"))), n_genes)
sets <- utils::read.table(cohort(".annotations"), col.names = c("variant", "set", "annotation"))
sets <- sets[sets$set %in% genes, c("set", "variant", "annotation")]

run_regenie <- function(trait) {
  out <- file.path(folder, "regenie")
  writeLines(genes, file.path(folder, "genes"))
  options <- c(
    "--step", 2, "--bed", cohort(""), "--phenoFile", cohort(".pheno"), "--phenoColList", trait,
    "--covarFile", cohort(".pheno"), "--covarColList", paste(covariates, collapse = ","),
    "--pred", cohort("_pred.list"), "--set-list", cohort(".setlist"),
    "--anno-file", cohort(".annotations"), "--mask-def", cohort(".masks"),
    "--extract-sets", file.path(folder, "genes"), "--aaf-bins", 0.01, "--vc-maxAAF", 0.01,
    "--vc-tests", "skato", "--build-mask", "sum", "--bsize", 200, "--threads", 1, "--out", out,
    if (trait == "case") c("--bt", "--firth", "--approx") else "--qt"
  )
  time <- system.time(log <- system2("regenie", shQuote(options), stdout = TRUE, stderr = TRUE))
  if (!is.null(attr(log, "status"))) stop(paste(log, collapse = "\n"), call. = FALSE)
  writeLines(trimws(grep("REGENIE v|with Eigen", log, value = TRUE), whitespace = "[ |]"))
  cat(sprintf("%s: %.1f CPU seconds\n", trait, time[["user.child"]] + time[["sys.child"]]))
  read_regenie(paste0(out, "_", trait, ".regenie"))
}

# A row's ID is its set, mask and cut-off, joined by dots.
read_regenie <- function(path) {
  rows <- utils::read.table(path, header = TRUE)
  rows$test <- c(ADD = "burden", "ADD-SKAT" = "skat", "ADD-SKATO" = "skato")[rows$TEST]
  rows <- rows[endsWith(rows$ID, ".0.01") & !is.na(rows$test), ]
  stats::setNames(-rows$LOG10P, paste(sub("\\.0\\.01$", "", rows$ID), rows$test))
}

# regenie's burden is a plain sum, in which a missing call is 0. Its SKAT and SKAT-O have the usual
# weights, merge the variants of up to 10 copies, and give the others' missing calls the mean.
run_rarescore <- function(null, method) {
  scan <- function(tests, ...) {
    as.data.frame(suppressMessages(rv_scan(
      cohort(".bed"), null, sets, tests, method,
      masks = cohort(".masks"), seed = 1, threads = 1, control = rv_control(...)
    )))
  }
  rbind(
    scan(list(burden = rv_burden("flat"))),
    scan(list("skat", skato = rv_skato(rho = rho)), collapse = 10, impute = "mean")
  )
}

compare <- function(trait) {
  theirs <- run_regenie(trait)
  null <- rv_null(
    stats::reformulate(covariates, trait), cohort(".pheno"),
    predictions = cohort("_pred.list"), variance = if (trait == "quant") ~1
  )
  ours <- run_rarescore(null, "auto")
  data.frame(
    trait = trait, ours[c("set", "mask", "test", "mac", "method")], auto = ours$log10_p,
    asymptotic = run_rarescore(null, "asymptotic")$log10_p,
    regenie = unname(theirs[paste0(ours$set, ".", ours$mask, " ", ours$test)])
  )
}

agreement <- function(rows) {
  fold <- 10^abs(rows$auto - rows$regenie)
  data.frame(
    rows[1, c("trait", "test")],
    both = sum(!is.na(fold)), only_ours = sum(!is.na(rows$auto) & is.na(rows$regenie)),
    only_regenie = sum(is.na(rows$auto) & !is.na(rows$regenie)),
    median_fold = stats::median(fold, na.rm = TRUE), most_fold = max(fold, na.rm = TRUE),
    over_twofold = sum(fold > 2, na.rm = TRUE), over_tenfold = sum(fold > 10, na.rm = TRUE)
  )
}

# The minor allele counts of a set's mask, in plain R. A missing call is 0.
read_mask <- function(set, mask, bim, n) {
  masks <- utils::read.table(cohort(".masks"))
  classes <- strsplit(masks[masks[[1]] == mask, 2], ",")[[1]]
  places <- match(sets$variant[sets$set == set & sets$annotation %in% classes], bim[[2]])
  bed <- file(cohort(".bed"), "rb")
  on.exit(close(bed))
  columns <- lapply(places, function(place) {
    seek(bed, 3 + (place - 1) * ceiling(n / 4))
    bits <- matrix(as.integer(rawToBits(readBin(bed, "raw", ceiling(n / 4)))), 2)[, seq_len(n)]
    Matrix::Matrix(c(2, 0, 1, 0)[1 + bits[1, ] + 2 * bits[2, ]], sparse = TRUE)
  })
  g <- do.call(cbind, columns)
  list(g = g[, Matrix::colMeans(g) / 2 <= 0.01, drop = FALSE], chrom = bim[places[1], 1])
}

# A third opinion on a row of `case`, which uses neither program: glm() gives each carrier's risk,
# and the carriers' statuses are drawn again. Returns the p-value and the mid-p-value.
simulated_p <- function(row, people, bim, draws = 2e5) {
  mask <- read_mask(row$set, row$mask, bim, nrow(people))
  g <- mask$g
  listed <- utils::read.table(cohort("_pred.list"))
  loco <- strsplit(readLines(listed[listed[[1]] == "case", 2], 1 + mask$chrom), " ")
  known <- as.numeric(loco[[1 + mask$chrom]][match(paste0(people$FID, "_", people$IID), loco[[1]])])
  x <- cbind(1, as.matrix(people[covariates]))
  risk <- stats::glm.fit(x, people$case, offset = known, family = stats::binomial())$fitted.values
  if (row$test != "burden") {
    is_rarest <- Matrix::colSums(g) <= 10
    g <- cbind(g[, !is_rarest, drop = FALSE], Matrix::rowSums(g[, is_rarest, drop = FALSE]) > 0)
    g <- g %*% Matrix::Diagonal(x = stats::dbeta(Matrix::colMeans(g) / 2, 1, 25))
  }
  carriers <- which(Matrix::rowSums(g) > 0)
  g <- g[carriers, , drop = FALSE]
  # The first row holds the data, and the others the draws.
  ill <- lapply(carriers, function(i) {
    c(if (people$case[i] == 1) 1, 1 + sample.int(draws, stats::rbinom(1, draws, risk[i])))
  })
  cases <- Matrix::sparseMatrix(
    unlist(ill), rep(seq_along(ill), lengths(ill)),
    x = 1, dims = c(draws + 1, length(ill))
  )
  sums <- cases %*% g
  expected <- as.vector(risk[carriers] %*% g)
  burden <- (Matrix::rowSums(sums) - sum(expected))^2
  skat <- Matrix::rowSums(sums^2) - 2 * as.vector(sums %*% expected) + sum(expected^2)
  ranks <- lapply(switch(row$test, burden = 1, skat = 0, skato = rho), function(share) {
    rank(-signif(share * burden + (1 - share) * skat, 9), ties.method = "max")
  })
  best <- do.call(pmin, ranks)
  p_value <- mean(best <= best[1])
  c(simulated = p_value, simulated_mid = p_value - mean(best == best[1]) / 2)
}

rows <- rbind(compare("case"), compare("quant"))
utils::write.table(rows, file.path(folder, "log10-p.tsv"), sep = "\t", row.names = FALSE)
groups <- split(rows, paste(rows$trait, rows$test))
print(do.call(rbind, lapply(groups, agreement)), row.names = FALSE, digits = 3, width = 120)

cat("\nThe rows that differ more than tenfold, or else the five that differ most\n")
gaps <- abs(rows$auto - rows$regenie)
apart <- rows[utils::head(order(-gaps), max(5, sum(gaps > 1, na.rm = TRUE))), ]
apart[c("auto", "asymptotic", "regenie")] <- 10^apart[c("auto", "asymptotic", "regenie")]
people <- data.table::fread(file = cohort(".pheno"), data.table = FALSE)
bim <- utils::read.table(cohort(".bim"))
set.seed(1)
simulated <- vapply(seq_len(nrow(apart)), function(k) {
  if (apart$trait[k] == "case") simulated_p(apart[k, ], people, bim) else c(NA, NA)
}, c(simulated = 0, simulated_mid = 0))
print(cbind(apart, t(simulated)), row.names = FALSE, digits = 3, width = 120)
