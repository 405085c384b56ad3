# The options of rv_genotypes() that say how a format is read.

reading_options <- function(field, samples, ref_allele) {
  if (!is.null(samples) && (!is.character(samples) || anyNA(samples))) {
    refuse_argument(samples, "samples", "a character vector of IDs or the path of a file")
  }
  options <- list(
    field = if (!is.null(field)) check_string(field), samples = samples,
    ref_allele = if (!is.null(ref_allele)) check_choice(ref_allele, c("first", "last"))
  )
  options[!vapply(options, is.null, NA)]
}

check_options_apply <- function(options, kind) {
  allowed <- switch(kind,
    bgen = c("samples", "ref_allele"),
    vcf = ,
    gds = ,
    experiment = "field"
  )
  stray <- setdiff(names(options), allowed)
  if (length(stray) > 0) {
    abort(
      sprintf("`%s` does not apply to these genotypes.", stray[1]),
      if (kind == "opened") "Give it with the files themselves." else "Leave it out."
    )
  }
  if (!is.null(options$field) && kind != "experiment") {
    check_choice(options$field, c("GT", "DS"), "field")
  }
}

tell_of_dosages <- function(options) {
  if (is.null(options$field)) {
    inform(
      "The genotypes have dosages (DS), which are used only where there is no call (GT).",
      "Choose one with `field` in rv_genotypes()."
    )
  }
}

with_filter <- function(genotypes, filter) {
  if (is.null(filter)) {
    return(genotypes)
  }
  if (!is.character(filter) || length(filter) == 0 || anyNA(filter)) {
    refuse_argument(filter, "filter", "a character vector, such as \"PASS\" or \"any\"")
  }
  genotypes$allowed_filters <- filter
  genotypes
}

# Gives the sites that failed a filter the status 4, and no entries.
filtered_source <- function(source, genotypes) {
  written <- source$sites$filter
  source$sites$filter <- NULL
  allowed <- c(genotypes$allowed_filters %||% "PASS", NA, ".", "")
  kinds <- unique(as.character(written))
  passes <- vapply(strsplit(kinds, ";", fixed = TRUE), function(each) all(each %in% allowed), NA)
  if (all(passes) || "any" %in% allowed) {
    return(source)
  }
  failed <- written %in% kinds[!passes]
  read <- source$read
  source$read <- function(rows, haploid) lapply(read(rows, haploid), without_variants, failed[rows])
  source
}

without_variants <- function(block, failed) {
  sizes <- diff(block$start)
  kept <- rep(!failed, sizes)
  block$start <- c(0L, cumsum(sizes * !failed))
  block[c("sample", "dosage")] <- list(block$sample[kept], block$dosage[kept])
  block$status[failed] <- 4L
  block$male_hets[failed] <- 0L
  block
}
