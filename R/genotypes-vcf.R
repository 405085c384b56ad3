# VCF and BCF files. One pass finds any fault and spools the wanted variants to temporary files.

open_vcfs <- function(genotypes, wanted, samples, rule, threads) {
  paths <- genotypes$paths
  slots <- slots_by_file(genotypes, samples)
  spools <- tempfile(rep("rarescore-spool-", length(paths)), tempdir(check = TRUE))
  source <- NULL
  on.exit(if (is.null(source)) unlink(spools))
  catalogue <- io_spool_vcfs(
    paths, vapply(paths, fresh_index, ""), spools, wanted, slots, rule, threads,
    reading_progress(sum(file.size(paths)), environment())
  )
  read <- function(file, place, haploid) {
    io_read_spools(spools, file, place, length(rule$cohorts), threads)
  }
  source <- file_source(genotypes, catalogue, read, temporary = spools)
  source
}

# The path of an index that is no older than the file, or "".
fresh_index <- function(path) {
  indexes <- paste0(path, c(".csi", ".tbi"))
  c(indexes[which(file.mtime(indexes) >= file.mtime(path))], "")[1]
}

# A function to call with the bytes read so far. Its bar ends when the function of `frame` returns.
reading_progress <- function(total, frame) {
  force(frame)
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  function(bytes) {
    # A short pass should not pay for loading cli.
    if (proc.time()[["elapsed"]] - started > 1) {
      if (is.null(bar)) {
        bar <<- cli::cli_progress_bar(
          "Reading genotypes",
          total = total, auto_terminate = FALSE, .envir = frame
        )
      }
      cli::cli_progress_update(set = min(bytes, total - 1), id = bar, .envir = frame)
    }
    NULL
  }
}
