# Leaves variants out as they are read: by their FILTER, their alleles and their frequency.

# Why a variant is not tested, or 0. VariantStatus in src/io/variant.h has those that C++ finds.
variant_statuses <- c(
  usable = 0L, no_carrier = 1L, too_common = 2L, too_often_missing = 3L, failed_filter = 4L,
  no_genotypes = 5L, carriers_removed = 6L, no_allele = 7L, repeated = 8L, not_in_reference = 9L,
  in_large_set = 10L, in_no_mask = 11L
)

# ALTs that stand for no allele of their own: a base that another record's deletion removes, or
# whatever the record does not list.
placeholder_alleles <- c("*", "<*>", "<NON_REF>", "<X>", "<*:DEL>")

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

# Whether each text of FILTER or FT names only filters that are `allowed`.
pass_filters <- function(written, allowed) {
  if ("any" %in% allowed) {
    return(rep(TRUE, length(written)))
  }
  kinds <- unique(as.character(written))
  allowed <- c(allowed, NA, ".", "")
  passes <- vapply(strsplit(kinds, ";", fixed = TRUE), function(each) all(each %in% allowed), NA)
  passes[match(written, kinds)]
}

# Gives the sites that failed a filter, or are no allele, their status and no entries.
filtered_source <- function(source, genotypes) {
  sites <- source$sites
  source$sites$filter <- NULL
  status <- integer(nrow(sites))
  status[!pass_filters(sites$filter, genotypes$allowed_filters %||% "PASS")] <-
    variant_statuses[["failed_filter"]]
  # Where a format does not say which allele is REF, the placeholder may be in either place.
  status[sites$alt %in% placeholder_alleles | sites$ref %in% placeholder_alleles] <-
    variant_statuses[["no_allele"]]
  if (any(status > 0)) source$read <- reader_with_statuses(source$read, status)
  source
}

reader_with_statuses <- function(read, status) {
  force(read)
  force(status)
  function(rows, ploidy) lapply(read(rows, ploidy), without_variants, status[rows])
}

# Empties the variants whose `status` is not 0, and gives them that status.
without_variants <- function(block, status) {
  failed <- status > 0
  sizes <- diff(block$start)
  kept <- rep(!failed, sizes)
  block$start <- c(0L, cumsum(sizes * !failed))
  block[c("sample", "dosage")] <- list(block$sample[kept], block$dosage[kept])
  block$status[failed] <- status[failed]
  block$male_hets[failed] <- 0L
  block$removed <- lapply(block$removed, `[`, !failed[block$removed$variant])
  block
}

# The frequency in the samples above which the readers may drop a variant.
reading_cutoff <- function(rule, has_reference, n_samples) {
  if (has_reference) {
    return(0.5)
  }
  # At worst all samples are haploid, and as many as are allowed have no call.
  singleton <- if (0 %in% rule$cutoffs) singleton_copies / (n_samples * (1 - rule$max_missing))
  min(0.5, max(rule$max_maf, singleton))
}

# Wraps a reader of `rows` of the sites, so that statuses follow all of `cutoffs`. `reference` is
# from reference_frequencies(). Sites that are `unwanted`, or too common there, are not even read.
filtered_reader <- function(read_each, cutoffs, reference, unwanted) {
  if (is.null(reference) && !0 %in% cutoffs && !any(unwanted)) {
    return(read_each)
  }
  unwanted <- unwanted | is_common_outside(reference, cutoffs)
  function(rows) {
    is_read <- !unwanted[rows]
    lapply(read_each(rows[is_read]), function(block) {
      block <- with_unread(block, is_read)
      block$reference <- reference[rows]
      passes <- lapply(cutoffs, passes_cutoff, variants = block_frequencies(block))
      is_common <- !Reduce(`|`, passes) & block$status == 0 | !is_read
      block$status[is_common] <- variant_statuses[["too_common"]]
      is_absent <- which(is_common & block$reference == Inf)
      block$status[is_absent] <- variant_statuses[["not_in_reference"]]
      block
    })
  }
}

is_common_outside <- function(reference, cutoffs) {
  if (is.null(reference) || 0 %in% cutoffs) FALSE else is_within(reference, max(cutoffs)) %in% FALSE
}

with_unread <- function(block, is_read) {
  spread <- function(values) replace(vector(typeof(values), length(is_read)), is_read, values)
  by_variant <- setdiff(names(block), c("start", "sample", "dosage", "removed", "lost"))
  block$lost$variant <- which(is_read)[block$lost$variant]
  block$removed$variant <- which(is_read)[block$removed$variant]
  block[by_variant] <- lapply(block[by_variant], spread)
  block$start <- c(0L, cumsum(spread(diff(block$start))))
  block
}
