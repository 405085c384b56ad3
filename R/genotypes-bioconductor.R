# Bioconductor's objects, each turned into a sparse matrix of samples by variants.

object_genotypes <- function(x, variants, options) {
  if (inherits(x, "SeqVarGDSClass")) {
    return(open_gds_genotypes(x, options))
  }
  if (is_s4(x, "VCF")) {
    check_options_apply(options, "vcf")
    return(vcf_object_genotypes(x, options$field))
  }
  if (is_s4(x, "SummarizedExperiment")) {
    check_options_apply(options, "experiment")
    return(experiment_genotypes(x, variants, options$field))
  }
  check_options_apply(options, "matrix")
  if (is_s4(x, "SnpMatrix")) {
    matrix_genotypes(snp_matrix_dosages(x), variants)
  } else if (is.list(x) && is_s4(x[["genotypes"]], "SnpMatrix")) {
    read_plink_genotypes(x)
  } else {
    matrix_genotypes(x, variants)
  }
}

# `dosages(columns)` gives some variants as a dense matrix of samples by variants. Taking a few at a
# time keeps a compact or delayed object from being expanded whole.
sparse_by_blocks <- function(n_variants, n_samples, dosages, names) {
  blocks <- split(seq_len(n_variants), (seq_len(n_variants) - 1) %/% max(1, 4e6 %/% n_samples))
  entries <- data.table::rbindlist(lapply(blocks, function(columns) {
    values <- dosages(columns)
    if (!is_countable(values)) {
      abort("The assay does not hold numbers.", "Name one of allele counts with `field`.")
    }
    at <- which(is.na(values) | values != 0) - 1
    list(i = at %% n_samples + 1, j = at %/% n_samples + columns[1], x = as.double(values[at + 1]))
  }))
  if (n_variants == 0) abort("The genotypes hold no variant.", "Check how they were subset.")
  Matrix::sparseMatrix(
    entries$i, entries$j, x = entries$x, dims = c(n_samples, n_variants), dimnames = names
  )
}

snp_matrix_dosages <- function(x, count = identity) {
  need_bioconductor("snpStats", "a SnpMatrix")
  sparse_by_blocks(ncol(x), nrow(x), function(columns) {
    count(methods::as(x[, columns], "numeric"))
  }, dimnames(x))
}

# The .bim file's fifth column, which is ALT, is the first allele here.
read_plink_genotypes <- function(x) {
  map <- x$map
  dosages <- snp_matrix_dosages(x$genotypes, function(second) 2 - second)
  rownames(dosages) <- as_id_text(x$fam$member)
  genotypes <- matrix_genotypes(dosages, data.frame(
    chrom = map$chromosome, pos = map$position, id = map$snp.name, ref = map$allele.2,
    alt = map$allele.1
  ))
  genotypes$male <- is_male_code(as.character(x$fam$sex))
  genotypes
}

range_columns <- function(ranges) {
  list(chrom = as.character(GenomicRanges::seqnames(ranges)), pos = GenomicRanges::start(ranges))
}

experiment_genotypes <- function(x, variants, field) {
  need_bioconductor("SummarizedExperiment", "a SummarizedExperiment")
  if (!is.null(field)) check_choice(field, SummarizedExperiment::assayNames(x))
  assay <- SummarizedExperiment::assay(x, field %||% 1)
  dosages <- if (is_s4(assay, "sparseMatrix")) {
    Matrix::t(assay)
  } else {
    by_sample <- function(rows) t(as.matrix(assay[rows, , drop = FALSE]))
    sparse_by_blocks(nrow(x), ncol(x), by_sample, list(colnames(x), rownames(x)))
  }
  matrix_genotypes(dosages, variants %||% experiment_sites(x))
}

# NULL if the rows have no positions.
experiment_sites <- function(x) {
  described <- as.list(SummarizedExperiment::rowData(x))
  at <- find_columns(described)[c("chrom", "pos", "variant", "ref", "alt")]
  sites <- lapply(at[!is.na(at)], function(column) {
    values <- described[[column]]
    if (isS4(values)) as.character(values) else values
  })
  ranges <- SummarizedExperiment::rowRanges(x)
  if (is_s4(ranges, "GRanges")) sites[c("chrom", "pos")] <- range_columns(ranges)
  if (!is.null(sites$chrom) && !is.null(sites$pos)) plain_table(sites)
}

vcf_object_genotypes <- function(x, field) {
  need_bioconductor("VariantAnnotation", "a VCF object")
  fields <- VariantAnnotation::geno(x)
  if ("DS" %in% names(fields)) tell_of_dosages(list(field = field))
  field <- field %||% c(intersect(c("GT", "DS"), names(fields)), "GT")[1]
  if (!field %in% names(fields)) {
    abort(
      sprintf("The VCF object has no %s field.", field),
      "Read it with that field in `geno` of ScanVcfParam()."
    )
  }
  sites <- vcf_object_sites(x)
  values <- fields[[field]]
  if (field == "GT" && is_s4(x, "ExpandedVCF")) check_unexpanded(values, sites)
  calls <- if ("GT" %in% names(fields)) fields[["GT"]]
  dosages <- sparse_by_blocks(nrow(sites), ncol(x), function(rows) {
    own <- values[sites$record[rows], , drop = FALSE]
    if (field == "GT") {
      return(t(call_dosages(own, sites$allele[rows])))
    }
    if (is.list(own)) own <- matrix(mapply(`[`, own, sites$allele[rows]), nrow(own))
    if (!is.null(calls)) own <- own * 2 / call_ploidies(calls[sites$record[rows], , drop = FALSE])
    written_dosages(t(own))
  }, list(colnames(x), NULL))
  genotypes <- matrix_genotypes(dosages, sites[c("chrom", "pos", "id", "ref", "alt")])
  genotypes$sites$filter <- sites$filter
  genotypes
}

vcf_object_sites <- function(x) {
  alts <- VariantAnnotation::alt(x)
  expanded <- is_s4(x, "ExpandedVCF")
  count <- if (expanded) rep(1L, nrow(x)) else lengths(alts, use.names = FALSE)
  record <- rep(seq_along(count), count)
  alt <- as.character(if (expanded) alts else alts@unlistData)
  sites <- c(range_columns(SummarizedExperiment::rowRanges(x)), list(
    id = rownames(x) %||% rep(NA_character_, nrow(x)),
    ref = as.character(VariantAnnotation::ref(x)),
    filter = VariantAnnotation::filt(x) %||% rep(NA_character_, nrow(x))
  ))
  # VariantAnnotation makes up a name for a record that has no ID.
  sites$id[startsWith(sites$id, sprintf("%s:%d_%s/", sites$chrom, sites$pos, sites$ref))] <- NA
  plain_table(c(lapply(sites, function(column) unname(column[record])), list(
    alt = replace(unname(alt), !nzchar(alt), NA), record = record, allele = sequence(count)
  )))
}

call_alleles <- function(calls) strsplit(sub("^[/|]", "", calls), "[/|]")

call_ploidies <- function(calls) {
  kinds <- unique(as.vector(calls))
  replace(lengths(call_alleles(kinds)), kinds %in% c(".", "", NA), 2L)[match(calls, kinds)]
}

# `calls` has a row of GT strings for each of `alleles`.
call_dosages <- function(calls, alleles) {
  kinds <- unique(as.vector(calls))
  numbers <- lapply(call_alleles(kinds), function(text) suppressWarnings(as.integer(text)))
  by_kind <- vapply(seq_len(max(alleles)), function(allele) {
    vapply(numbers, function(called) 2 * mean(called == allele), 0)
  }, numeric(length(kinds)))
  matrix(by_kind[match(calls, kinds) + length(kinds) * (alleles - 1)], nrow(calls))
}

# expand() repeats a record's calls unchanged for each of its alleles.
check_unexpanded <- function(calls, sites) {
  again <- which(duplicated(sites[c("chrom", "pos", "ref")]))
  repeats <- function(row) {
    identical(calls[row, ], calls[row - 1, ]) && any(grepl("1", calls[row, ]))
  }
  if (any(grepl("[2-9]|1[0-9]", unique(as.vector(calls)))) || any(vapply(again, repeats, NA))) {
    abort(
      "This ExpandedVCF has multi-allelic calls, which do not say which allele is each row's.",
      "Give the object as readVcf() returns it, without expand()."
    )
  }
}
