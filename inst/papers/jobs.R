# Runs, stores and reads the simulations of the papers. Each paper's script defines `jobs`: pieces
# of work that have a seed of their own, so that any one can be recomputed alone.

library(rarescore)

papers_file <- function(...) system.file("papers", ..., package = "rarescore", mustWork = TRUE)

# `run(seed)` returns a data frame, which is stored with those of the paper's other jobs of the same
# `part`. A job that is `timed` runs with nothing beside it.
job <- function(name, run, part = "cells", timed = FALSE) {
  seed <- Reduce(function(hash, code) (hash * 131 + code) %% 999983, utf8ToInt(name), 0)
  stats::setNames(list(list(name = name, run = run, part = part, timed = timed, seed = seed)), name)
}

# One job for each row of `settings`, whose columns are arguments of `name` and of `run`.
jobs_over <- function(settings, name, run, ...) {
  unlist(recursive = FALSE, lapply(seq_len(nrow(settings)), function(row) {
    setting <- as.list(settings[row, , drop = FALSE])
    job(do.call(name, setting), function(seed) do.call(run, c(setting, seed = seed)), ...)
  }))
}

grid_of <- function(...) expand.grid(..., stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE)

run_job <- function(job) {
  before <- options(rarescore.threads = 1, cli.progress_show_after = Inf)
  on.exit(options(before))
  set.seed(job$seed)
  rows <- suppressMessages(job$run(job$seed))
  data.frame(job = job$name, seed = job$seed, rows, check.names = FALSE, row.names = NULL)
}

# A data frame for each part. The environment variable MC_CORES says how many jobs run at once.
run_jobs <- function(jobs) {
  timed <- vapply(jobs, `[[`, NA, "timed")
  rows <- vector("list", length(jobs))
  rows[!timed] <- parallel::mclapply(jobs[!timed], run_job, mc.preschedule = FALSE)
  rows[timed] <- lapply(jobs[timed], run_job)
  failed <- !vapply(rows, is.data.frame, NA)
  if (any(failed)) stop("The job ", names(jobs)[failed][1], " failed: ", rows[failed][[1]])
  lapply(split(rows, vapply(jobs, `[[`, "", "part")), function(part) do.call(rbind, part))
}

paper_jobs <- function(paper) {
  script <- new.env(parent = environment(job))
  sys.source(papers_file(paste0(paper, ".R")), script)
  script$jobs
}

read_stored <- function(paper, folder = papers_file("reproduced")) {
  paths <- list.files(file.path(folder, paper), "[.]csv$", full.names = TRUE)
  names(paths) <- sub("[.]csv$", "", basename(paths))
  lapply(paths, utils::read.csv, check.names = FALSE)
}

# Recomputes the jobs whose names match `pattern`, and keeps the stored rows of the others.
store_paper <- function(paper, folder, pattern = "") {
  jobs <- paper_jobs(paper)
  fresh <- run_jobs(jobs[grepl(pattern, names(jobs))])
  stored <- read_stored(paper, folder)
  dir.create(file.path(folder, paper), showWarnings = FALSE, recursive = TRUE)
  for (part in names(fresh)) {
    rows <- rbind(stored[[part]][!stored[[part]]$job %in% fresh[[part]]$job, ], fresh[[part]])
    rows <- rows[order(match(rows$job, names(jobs)), na.last = NA), ]
    data.table::fwrite(rows, file.path(folder, paper, paste0(part, ".csv")))
  }
}

# The rejection rates of rv_power(), under the names that the tests have in their list. A test's
# components are named by `label`.
rates <- function(design, tests, method, resamples = NULL, ..., label = NULL) {
  power <- rv_power(design, tests, method, resamples, ..., components = !is.null(label))
  if (!is.null(label)) {
    is_part <- !is.na(power$component)
    power$test[is_part] <- label(power$component[is_part])
  }
  data.frame(power[c("alpha", "test", "replicates")], rate = power$power)
}

# The same rates, from the rows of a result.
rejected <- function(result, alpha = 0.05) {
  by_test <- split(result$p_value, factor(result$test, unique(result$test)))
  do.call(rbind, lapply(alpha, function(level) {
    rate <- vapply(by_test, function(p) mean(p <= level), 0)
    data.frame(alpha = level, test = names(by_test), replicates = lengths(by_test), rate)
  }))
}

# Allele counts from 1 to `most`. With the exponent 2, three in five are singletons.
rare_counts <- function(variants, most, exponent = 2) {
  sample.int(most, variants, replace = TRUE, prob = seq_len(most)^-exponent)
}

# Independent variants, each with exactly its count of heterozygotes.
sparse_genotypes <- function(samples, counts) {
  Matrix::sparseMatrix(
    unlist(lapply(counts, sample.int, n = samples)), rep(seq_along(counts), counts),
    x = 1, dims = c(samples, length(counts))
  )
}

# Consecutive columns, as sets of these sizes.
consecutive_sets <- function(sizes, names = seq_along(sizes)) {
  stats::setNames(split(seq_len(sum(sizes)), rep(seq_along(sizes), sizes)), names)
}

# `count` sizes of at least 1 that add up to `total`, skewed as the sizes of genes are.
gene_sizes <- function(count, total) {
  1 + as.vector(stats::rmultinom(1, total - count, stats::rlnorm(count)))
}

# The median of three runs, or one that takes over a second.
seconds <- function(work) {
  time <- function() {
    start <- Sys.time()
    work()
    as.double(Sys.time() - start, units = "secs")
  }
  first <- time()
  signif(if (first > 1) first else stats::median(c(first, time(), time())), 2)
}
