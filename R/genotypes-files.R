# What the file formats share: telling them apart, and matching samples across files.

file_genotypes <- function(paths) {
  if (length(paths) == 0 || anyNA(paths) || !all(nzchar(paths))) {
    refuse_argument(paths, "genotypes", "one or more paths")
  }
  paths <- vapply(paths, function(path) local_file(main_file(path)), "", USE.NAMES = FALSE)
  if (anyDuplicated(paths) > 0) {
    refuse_file(paths[anyDuplicated(paths)], "is given twice", "Give each genotype file once.")
  }
  format <- unique(ifelse(vapply(paths, is_bed, NA), "bed", "vcf"))
  if (length(format) > 1) {
    abort("The genotype files mix PLINK with other formats.", "Convert them all to one format.")
  }
  samples <- file_samples(paths[1], format)
  genotypes <- new_genotypes(format, samples, length(samples), in_memory = FALSE, paths = paths)
  for (path in paths[-1]) match_file_samples(genotypes, path)
  if (format == "bed") for (path in paths) check_bed_padding(path, length(samples))
  genotypes
}

# A PLINK fileset may be named by its prefix or by any of its files.
main_file <- function(path) {
  bed <- paste0(sub("[.](bim|fam)$", "", path), ".bed")
  is_other_file <- utils::file_test("-f", path) && !grepl("[.](bim|fam)$", path)
  if (!is_other_file && file.exists(bed)) bed else path
}

file_samples <- function(path, format) {
  samples <- with_input_errors(genotype_format(format)$read_samples(path))
  if (length(samples) == 0) refuse_file(path, "has no samples", "Give a file with genotypes.")
  check_sample_ids(samples, sprintf("the file \"%s\"", path))
}

# For each sample of the genotypes, its row in one of their files.
match_file_samples <- function(genotypes, path) {
  own <- file_samples(path, genotypes$format)
  if (identical(own, genotypes$samples)) {
    return(seq_along(own))
  }
  rows <- match(genotypes$samples, own)
  if (anyNA(rows) || length(own) != length(rows)) {
    some <- function(verb, ids) {
      n <- length(ids)
      if (n > 0) sprintf("%s %s (%s)", verb, count_of(n, "sample"), some_of(ids))
    }
    differences <- c(
      some("lacks", setdiff(genotypes$samples, own)), some("adds", setdiff(own, genotypes$samples))
    )
    abort(
      sprintf(
        "The file \"%s\" does not have the samples first read from \"%s\": it %s.",
        path, genotypes$paths[1], paste(differences, collapse = " and ")
      ),
      "All the files must hold the same samples. Subset them, or scan each one apart."
    )
  }
  rows
}

# The IDs are read again, since a saved rv_genotypes object may be older than its files.
slots_by_file <- function(genotypes, samples) {
  lapply(genotypes$paths, function(path) {
    io_sample_slots(match_file_samples(genotypes, path)[samples], genotypes$n_samples)
  })
}

# A source (see genotype_format()) from a C++ catalogue and `read(file, place, haploid)`.
file_source <- function(genotypes, catalogue, read, temporary = NULL) {
  sites <- plain_table(catalogue$sites)
  if (length(genotypes$paths) > 1) check_files_are_disjoint(sites, catalogue$file, genotypes$paths)
  list(
    sites = sites, examples = plain_table(catalogue$examples), temporary = temporary,
    read = function(rows, haploid) read(catalogue$file[rows], catalogue$place[rows], haploid)
  )
}

# Files that overlap would count a variant twice.
check_files_are_disjoint <- function(sites, file, paths) {
  shared <- which(sites$pos %in% sites$pos[duplicated(sites$pos)] & sites$pos > 0)
  sites <- take_rows(sites, shared)
  file <- file[shared]
  chrom <- canonical_chroms(sites$chrom, human = FALSE)
  names <- site_names(chrom, sites$pos, sites$ref, sites$alt)
  first <- match(names, names, incomparables = NA)
  again <- which(file != file[first])[1]
  if (!is.na(again)) {
    abort(
      sprintf(
        "The variant %s is in both \"%s\" and \"%s\".",
        names[again], paths[file[first[again]]], paths[file[again]]
      ),
      "Give files that do not overlap, such as one for each chromosome."
    )
  }
}
