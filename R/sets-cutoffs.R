# Which variants pass a cut-off on their frequency.

# Cut-offs as numbers, with 0 for singletons. c("singleton", 0.01) has turned its numbers into text.
as_cutoffs <- function(max_maf, single = FALSE) {
  cutoffs <- max_maf
  if (is.character(max_maf) || is.list(max_maf) && all(lengths(max_maf) == 1)) {
    text <- unlist(max_maf, use.names = FALSE)
    cutoffs <- replace(as_number(text), text %in% c("singleton", "singletons"), 0)
  }
  if (!are_numbers(cutoffs, 0, 0.5) || single && length(cutoffs) > 1) {
    expected <- if (single) "one number" else "numbers"
    refuse_argument(max_maf, "max_maf", paste(expected, "from 0 to 0.5, or \"singleton\""))
  }
  unique(cutoffs)
}

# Dosages need not add up to a whole number, so a singleton's only round to 1.
singleton_copies <- 1.5

# For each variant of a block: `maf`, the counted allele's frequency for weights; `filter_maf`, the
# minor allele's for cut-offs; and whether it is a `singleton`.
block_frequencies <- function(block) {
  singleton <- pmin(block$mac, 2 * block$called - block$mac) < singleton_copies
  minor <- pmin(block$maf, 1 - block$maf)
  if (is.null(block$reference)) {
    return(list(maf = block$maf, filter_maf = minor, singleton = singleton))
  }
  outside <- block$reference
  # Many weights are infinite or 0 at a frequency of 0.
  usable <- which(outside > 0 & outside <= 0.5)
  list(
    maf = replace(block$maf, usable, ifelse(block$maf > 0.5, 1 - outside, outside)[usable]),
    filter_maf = ifelse(is.na(outside), minor, outside),
    singleton = singleton & !outside %in% Inf
  )
}

# Lets 20 / 2000 pass a cut-off of 0.01, however either was rounded.
is_within <- function(maf, cutoff) maf <= cutoff * (1 + 1e-12)

passes_cutoff <- function(variants, cutoff) {
  if (cutoff == 0) variants$singleton else is_within(variants$filter_maf, cutoff)
}
