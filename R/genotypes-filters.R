# Leaves variants out as they are read: by their FILTER, and by their frequency.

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
  if (!is.null(reference) && !0 %in% cutoffs) {
    unwanted <- unwanted | is_within(reference, max(cutoffs)) %in% FALSE
  }
  function(rows) {
    is_read <- !unwanted[rows]
    lapply(read_each(rows[is_read]), function(block) {
      block <- with_unread(block, is_read)
      block$reference <- reference[rows]
      passes <- lapply(cutoffs, passes_cutoff, variants = block_frequencies(block))
      block$status[!Reduce(`|`, passes) & block$status != 1 | !is_read] <- 2L
      block
    })
  }
}

with_unread <- function(block, is_read) {
  spread <- function(values) replace(vector(typeof(values), length(is_read)), is_read, values)
  by_variant <- setdiff(names(block), c("start", "sample", "dosage"))
  block[by_variant] <- lapply(block[by_variant], spread)
  block$start <- c(0L, cumsum(spread(diff(block$start))))
  block
}
