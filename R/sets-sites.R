# The names of chromosomes and sites.

# Chromosomes without "chr", and with one spelling of X, Y and MT.
canonical_chroms <- function(chrom, human) {
  distinct <- unique(chrom[!is.na(chrom)])
  io_canonical_chroms(distinct, human)[match(chrom, distinct)]
}

# Whether 23 to 26 can be PLINK's codes for X, Y and MT. They cannot in a source that has X as
# well as 23, or higher numbers, as cattle and dogs do.
could_be_human <- function(chrom) {
  given <- canonical_chroms(unique(chrom), human = FALSE)
  !all(c("23", "X") %in% given) && !any(given %in% 27:99)
}

site_names <- function(chrom, pos, ref, alt) {
  names <- paste(chrom, pos, toupper(ref), toupper(alt), sep = ":")
  replace(names, is.na(chrom) | is.na(pos) | is.na(ref) | is.na(alt), NA)
}

# One exact number for a chromosome and a position, so that one search serves all of `chroms`.
locus_numbers <- function(chrom, pos, chroms) match(chrom, chroms) * 2^31 + pos

# The most familiar name that each site has.
site_labels <- function(sites) {
  labels <- sites$id
  unnamed <- function() which(is.na(labels) | labels == ".")
  labels[unnamed()] <- site_names(sites$chrom, sites$pos, sites$ref, sites$alt)[unnamed()]
  labels[unnamed()] <- as.character(unnamed())
  labels
}

# The sites that names like "1:100:A:G", "1:100_A/G" or "1:100" spell out; NA for other names.
parse_site_names <- function(names) plain_table(io_parse_site_names(names))

# The chromosome, start and end of each of `n_sets` sets, from those of their parts. NA for a set
# with no part, with a part of unknown place, or on several chromosomes.
set_spans <- function(n_sets, set, chrom, start, end) {
  lowest <- order(set, start, method = "radix")
  lowest <- lowest[match(seq_len(n_sets), set[lowest])]
  highest <- order(set, -end, method = "radix")
  highest <- highest[match(seq_len(n_sets), set[highest])]
  placed <- chrom == chrom[lowest][set] & !is.na(start)
  unplaced <- set[is.na(placed) | !placed]
  lowest[unplaced] <- NA
  highest[unplaced] <- NA
  list(chrom = chrom[lowest], start = start[lowest], end = end[highest])
}

# site_labels() would number an unnamed variant within its set, not within the user's matrix.
variant_labels <- function(sites) {
  labels <- site_labels(sites)
  if (is.null(sites$column)) {
    return(labels)
  }
  ifelse(is.na(sites$id) & labels == seq_along(labels), as.character(sites$column), labels)
}

region_names <- function(chrom, start, end) sprintf("%s:%d-%d", chrom, start, end)
