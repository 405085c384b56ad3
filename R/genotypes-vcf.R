# VCF and BCF files. One pass finds any fault and spools the wanted variants to temporary files.

vcf_header <- function(path, options) {
  header <- io_vcf_samples(path)
  header$files <- path
  header
}

open_vcfs <- function(genotypes, wanted, samples, rule, threads) {
  paths <- genotypes$paths
  slots <- slots_by_file(genotypes, samples)
  spools <- tempfile(rep("rarescore-spool-", length(paths)), tempdir(check = TRUE))
  if (isTRUE(rule$lists_only)) spools[] <- ""
  source <- NULL
  on.exit(if (is.null(source)) unlink(spools))
  indexes <- vapply(paths, newest_index, "")
  total <- sum(file.size(paths))
  progress <- late_progress("Reading genotypes", total, patience = 1)
  catalogue <- io_spool_vcfs(
    paths, indexes, !(file.mtime(indexes) >= file.mtime(paths)) %in% TRUE, spools,
    genotypes$options$field %||% "", wanted, slots, rule, threads,
    function(bytes) progress$show(min(bytes, total - 1))
  )
  read <- function(file, place, haploid) {
    io_read_spools(spools, file, place, length(rule$cohorts), threads)
  }
  source <- file_source(genotypes, catalogue, read, temporary = spools)
  source$place <- NULL
  source
}

# The path of the file's index, or "".
newest_index <- function(path) {
  indexes <- paste0(path, c(".csi", ".tbi"))
  c(indexes[which.max(file.mtime(indexes))], "")[1]
}
