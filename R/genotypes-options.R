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
