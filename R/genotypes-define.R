#' Open genotypes
#'
#' Checks a genotype matrix, or the headers of genotype files. Tests and scans call this function on
#' whatever they are given, so you need it only to look at an input or to give its options.
#'
#' @section Matrices:
#' Samples are in rows and variants in columns. Values count copies of an allele, from 0 to 2;
#' fractions are dosages and `NA` is a missing call. Row names are the sample IDs. Column names are
#' the variant IDs, and names like `1:100:A:G` give positions too. A sparse matrix stays sparse.
#'
#' @section Files:
#' A PLINK fileset is named by its `.bed` file or its prefix. Its sample IDs are the IIDs, and its
#' coded allele is the one in the fifth column of the `.bim` file.
#'
#' A VCF or BCF file may be plain or compressed, and need be neither sorted nor indexed. An index
#' (`.tbi` or `.csi`) speeds up a scan of some regions; it is ignored if it is older than the file
#' or does not fit it. Genotypes come from the GT field of every record, whatever its FILTER:
#'
#' * A record with several ALT alleles gives a variant for each, counted against all the others.
#' * A haploid call counts as homozygous (0 or 2), as in PLINK. In general, a dosage is twice the
#'   allele's share of the call.
#' * A half-missing call such as `./1` is missing.
#'
#' Several files, such as one for each chromosome, must be all PLINK or all VCF and BCF. They must
#' hold the same samples, in any order.
#'
#' @section Chromosome X:
#' Outside the pseudo-autosomal regions a male has one allele, and frequencies and allele counts
#' take one from him. In every format, a matrix too, his call is 0 or 2 there: a heterozygous one
#' is missing, and is counted in a message. `male_coding` in [rv_control()] sets how he is tested.
#' Sites on the chromosomes XY, PAR1, PAR2 and 25 are diploid wherever they lie. So are samples of
#' unknown sex, which a scan reports. Y and MT get no special treatment.
#'
#' @param x One of: a numeric or logical matrix or data frame; such a vector, for one variant; a
#'   matrix of the Matrix package; a character vector of paths; an `rv_genotypes` object.
#' @param ... Must be empty.
#' @param variants `NULL`, or for a matrix, a data frame with a row for each of its columns. It has
#'   the columns `chrom` and `pos`, and optionally `id`, `ref` and `alt`. Rows are matched by `id`
#'   if that holds the matrix's column names, and otherwise by position.
#' @param sex `NULL`, or a numeric or character vector or a factor, named by sample ID or in the
#'   order of the genotypes' samples. Males are `1`, `"M"` or `"male"`, females are `2`, `"F"` or
#'   `"female"`, and `0` or `NA` is unknown. `NULL` takes the sexes of a `.fam` file.
#' @param build `NULL` or a string, which places the pseudo-autosomal regions: `"GRCh38"`,
#'   `"GRCh37"`, or `"other"` for a species whose chromosome 23 is not X and where only the codes
#'   above mark those regions. `NULL` is `"GRCh38"`, unless `x` already has a build.
#' @return An object of class `rv_genotypes`: a list with `samples` (their IDs, or `NULL` for a
#'   matrix without row names), `n_samples` and `in_memory`. It holds no open file, so it can be
#'   saved or sent to another process.
#' @seealso [rv_sets()]
#' @examples
#' g <- matrix(c(0, 1, 0, 0, NA, 2), nrow = 3, dimnames = list(c("A", "B", "C"), c("rs1", "rs2")))
#' rv_genotypes(g, variants = data.frame(chrom = 1, pos = c(100, 250)))
#'
#' path <- tempfile(fileext = ".vcf")
#' writeLines(c(
#'   "##fileformat=VCFv4.2",
#'   "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tA\tB\tC",
#'   "1\t100\trs1\tA\tG\t.\t.\t.\tGT\t0/0\t0/1\t0/0"
#' ), path)
#' rv_genotypes(path)
#' unlink(path)
#' @export
rv_genotypes <- function(x, ..., variants = NULL, sex = NULL, build = NULL) {
  check_dots_empty(...)
  is_paths <- is.character(x) && is.null(dim(x))
  if (!is_paths && !inherits(x, "rv_genotypes")) {
    return(with_sex(matrix_genotypes(x, variants), sex, build))
  }
  if (!is.null(variants)) {
    abort(
      "`variants` describes the columns of a matrix, and `x` is not a matrix.",
      "Leave it out, or give it with the matrix itself."
    )
  }
  if (is_paths) {
    x <- file_genotypes(x)
    if (is.null(sex) && x$format == "bed") x$male <- fam_males(x)
  }
  with_sex(x, sex, build)
}

#' @export
print.rv_genotypes <- function(x, ...) {
  ids <- if (is.null(x$samples)) "without IDs" else sprintf("(%s)", some_of(x$samples))
  content <- if (x$in_memory) {
    sprintf("%s in a %s matrix", count_of(nrow(x$sites), "variant"), x$format)
  } else {
    noun <- paste(genotype_format(x$format)$label, "file")
    sprintf("%s (%s)", count_of(length(x$paths), noun), some_of(basename(x$paths)))
  }
  cat(sprintf("<rv_genotypes> %s %s\n%s\n", count_of(x$n_samples, "sample"), ids, content))
  invisible(x)
}

new_genotypes <- function(format, samples, n_samples, in_memory, ...) {
  structure(
    list(format = format, samples = samples, n_samples = n_samples, in_memory = in_memory, ...),
    class = "rv_genotypes"
  )
}

# What each format provides. `open(genotypes, wanted, samples, rule, threads)` returns a source: a
# list of `sites` (at least the wanted ones), `examples` (a few sites, wanted or not), `temporary`
# (files to delete afterwards), and `read(rows, haploid)`, which gives rows of those sites for each
# cohort. A file format also has a `label` and `read_samples(path)`.
genotype_format <- function(format) {
  switch(format,
    dense = ,
    sparse = list(open = open_matrix),
    bed = list(open = open_beds, read_samples = bed_samples, label = "PLINK"),
    vcf = list(open = open_vcfs, read_samples = io_vcf_samples, label = "VCF or BCF")
  )
}

check_sample_ids <- function(ids, origin) {
  if (anyDuplicated(ids) > 0) {
    abort(
      sprintf("Sample IDs are repeated in %s: %s.", origin, some_of(unique(ids[duplicated(ids)]))),
      "Give each sample an ID of its own (in a .fam file, that is the second column alone)."
    )
  }
  ids
}
