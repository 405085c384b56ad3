# SeqArray's GDS files. `options$kept` holds the samples and variants of an open file's filter.

open_gds_file <- function(path) {
  need_bioconductor("SeqArray", "GDS files")
  naming_file(path, SeqArray::seqOpen(path, allow.duplicate = TRUE))
}

gds_has <- function(file, node) gdsfmt::exist.gdsn(file, node)

gds_header <- function(path, options) {
  file <- open_gds_file(path)
  on.exit(SeqArray::seqClose(file))
  ids <- as_id_text(naming_file(path, SeqArray::seqGetData(file, "sample.id")))
  list(
    ids = ids[options$kept$samples %||% TRUE], files = path,
    has_dosages = gds_has(file, "annotation/format/DS")
  )
}

open_gds_genotypes <- function(file, options) {
  filter <- SeqArray::seqGetFilter(file)
  with_kept <- c(options, list(
    kept = list(samples = filter$sample.sel, variants = filter$variant.sel)
  ))
  check_options_apply(options, "gds")
  path <- local_file(file$filename)
  genotypes <- new_genotypes("gds", NULL, 0L, FALSE, paths = path, options = with_kept)
  add_file(genotypes, path, takes_sexes = FALSE)
}

# A row for each ALT allele. A site's place is its variant's number, and `allele` is its own.
gds_sites <- function(file, kept) {
  get <- function(node) if (gds_has(file, node)) as.character(SeqArray::seqGetData(file, node))
  alleles <- strsplit(get("allele"), ",", fixed = TRUE)
  count <- pmax(lengths(alleles) - 1L, 1L) * (kept %||% TRUE)
  place <- rep(seq_along(count), count)
  allele <- sequence(count)
  first <- c(0L, cumsum(lengths(alleles)))[place] + 1L
  flat <- unlist(alleles)
  given <- function(text) replace(text, text %in% c("", "."), NA)[place]
  none <- rep(NA_character_, length(count))
  list(
    chrom = get("chromosome")[place], pos = SeqArray::seqGetData(file, "position")[place],
    id = given(get("annotation/id") %||% none), ref = flat[first],
    alt = replace(flat[first + allele], lengths(alleles)[place] < 2, NA),
    filter = given(get("annotation/filter") %||% none), place = place, allele = allele
  )
}

open_gds <- function(genotypes, wanted, samples, rule, threads) {
  paths <- genotypes$paths
  slots <- slots_by_file(genotypes, samples)
  files <- lapply(paths, open_gds_file)
  release <- function() for (file in files) SeqArray::seqClose(file)
  source <- NULL
  on.exit(if (is.null(source)) release())
  by_file <- Map(function(path, file) {
    naming_file(path, gds_sites(file, genotypes$options$kept$variants))
  }, paths, files)
  sites <- plain_table(join_columns(by_file))
  described <- sites[c("chrom", "pos", "id", "ref", "alt", "filter")]
  catalogue <- list(
    sites = described, examples = example_sites(described),
    file = rep(seq_along(paths), lengths(lapply(by_file, `[[`, "pos"))),
    place = seq_len(nrow(sites))
  )
  source <- file_source(genotypes, catalogue, function(file, place, haploid) {
    pull <- gds_puller(genotypes, files, file, take_rows(sites, place))
    io_read_pulled(pull, file, haploid, slots, rule)
  })
  source$release <- release
  source
}

# Returns a function for io_read_pulled(). A query has a high fixed cost, so it takes several sites.
gds_puller <- function(genotypes, files, file, sites) {
  batch_size <- max(1, 4e6 %/% genotypes$n_samples)
  batch <- integer()
  dosages <- NULL
  function(i) {
    if (!i %in% batch) {
      ahead <- seq(i, min(i + batch_size - 1, length(file)))
      batch <<- ahead[file[ahead] == file[i]]
      dosages <<- naming_file(
        genotypes$paths[file[i]],
        gds_dosages(files[[file[i]]], take_rows(sites, batch), genotypes$options)
      )
    }
    dosages(match(i, batch))
  }
}

# Returns a function from a row of `sites` to its dosages.
gds_dosages <- function(file, sites, options) {
  places <- sort(unique(sites$place))
  column <- match(sites$place, places)
  SeqArray::seqSetFilter(
    file, variant.sel = places, sample.sel = options$kept$samples, verbose = FALSE
  )
  has_calls <- gds_has(file, "genotype/data") &&
    SeqArray::seqSummary(file, "genotype", check = "none", verbose = FALSE)$dim[1] > 0
  takes_calls <- identical(options$field %||% if (has_calls) "GT", "GT")
  may_be_haploid <- canonical_chroms(sites$chrom, human = TRUE) %in% c("X", "Y", "MT")
  needs_calls <- takes_calls || has_calls && any(may_be_haploid)
  calls <- if (needs_calls) SeqArray::seqGetData(file, "genotype")
  calls_of <- function(row) matrix(calls[, , column[row]], dim(calls)[1])
  if (takes_calls) {
    return(function(row) {
      own <- calls_of(row)
      2 * colMeans(own == sites$allele[row], na.rm = may_be_haploid[row]) + 0 * own[1, ]
    })
  }
  stored <- SeqArray::seqGetData(file, "annotation/format/DS", .padNA = FALSE)
  if (any(sites$allele > stored$length[column])) stop("an ALT allele has no DS value")
  place <- c(0, cumsum(stored$length))[column] + sites$allele
  function(row) {
    haploid <- if (has_calls && may_be_haploid[row]) colSums(!is.na(calls_of(row))) == 1 else FALSE
    written_dosages(stored$data[, place[row]] * (1 + haploid))
  }
}

# As the VCF reader rounds the floats of a DS field.
written_dosages <- function(values) {
  if (any(values < 0 | values > 2.01, na.rm = TRUE)) {
    abort("A DS field holds a dosage outside 0 to 2.", "Check how the genotypes were written.")
  }
  pmin(round(values * 1e6) / 1e6, 2)
}
