# Which sites belong to which sets. Every format is matched here, by the same rules.

# Where each entry of the sets lies, as far as the entry itself says.
locate_entries <- function(sets) {
  if (identical(sets$kind, "variants")) parse_site_names(sets$table$variant) else sets$table
}

# What a file's reader needs to leave out the sites that no set can want; NULL for all sites.
wanted_sites <- function(sets, entries) {
  if (takes_all_sites(sets)) {
    NULL
  } else if (sets$kind == "regions") {
    list(chrom = entries$chrom, start = entries$start, end = entries$end, ids = character())
  } else {
    spelt <- take_rows(entries, which(!is.na(entries$pos)))
    list(chrom = spelt$chrom, start = spelt$pos, end = spelt$pos, ids = unique(entries$id))
  }
}

# Pairs of an entry and a site that it asks for. Both tables have canonical chromosomes.
match_entries <- function(kind, entries, sites) {
  switch(kind,
    regions = match_regions(entries, sites),
    variants = match_names(entries, sites),
    columns = match_columns(entries, sites)
  )
}

match_regions <- function(regions, sites) {
  # One exact number for a chromosome and a position lets one search serve all chromosomes.
  chroms <- unique(regions$chrom)
  locus <- function(chrom, pos) match(chrom, chroms) * 2^31 + pos
  loci <- locus(sites$chrom, sites$pos)
  by_locus <- order(loci, na.last = NA)
  before <- findInterval(locus(regions$chrom, regions$start), loci[by_locus], left.open = TRUE)
  counts <- findInterval(locus(regions$chrom, regions$end), loci[by_locus]) - before
  list(entry = rep(seq_along(counts), counts), site = by_locus[sequence(counts, before + 1L)])
}

match_columns <- function(entries, sites) {
  beyond <- which(entries$column > nrow(sites))
  if (length(beyond) > 0) {
    abort(
      sprintf(
        "The set %s asks for column %d, but the genotypes have %s.",
        some_of(entries$set[beyond[1]]), entries$column[beyond[1]], count_of(nrow(sites), "column")
      ),
      "Check that the sets were made for this matrix, and that its variants are in columns."
    )
  }
  list(entry = seq_len(nrow(entries)), site = entries$column)
}

match_names <- function(entries, sites) {
  pairs <- match_all(entries$id, sites$id)
  # Swapping the alleles of an insertion names a deletion, so only single bases may be swapped.
  swappable <- nchar(entries$ref, "bytes") == 1 & nchar(entries$alt, "bytes") == 1
  spellings <- NULL
  for (swap in c(FALSE, TRUE)) {
    open <- setdiff(which(!is.na(entries$alt) & (!swap | swappable)), pairs$entry)
    if (length(open) == 0) next
    if (is.null(spellings)) spellings <- site_names(sites$chrom, sites$pos, sites$ref, sites$alt)
    alleles <- entries[if (swap) c("alt", "ref") else c("ref", "alt")]
    asked <- site_names(
      entries$chrom[open], entries$pos[open], alleles[[1]][open], alleles[[2]][open]
    )
    more <- match_all(asked, spellings)
    pairs <- list(entry = c(pairs$entry, open[more$entry]), site = c(pairs$site, more$site))
  }
  pairs
}

# Like match(), but gives every position of each name, and never matches NA.
match_all <- function(names, among) {
  first_of_kind <- match(among, among)
  sizes <- tabulate(first_of_kind, length(among))
  first <- match(names, among, incomparables = NA)
  found <- which(!is.na(first))
  counts <- sizes[first[found]]
  starts <- cumsum(sizes)[first[found]] - counts + 1L
  list(entry = rep(found, counts), site = order(first_of_kind)[sequence(counts, starts)])
}

# Sorted by set and site. Of the entries of a set that ask for one site, the first is kept.
tidy_members <- function(sets, pairs) {
  set <- match(sets$table$set, sets$names)[pairs$entry]
  sorted <- order(set, pairs$site, pairs$entry)
  repeated <- c(FALSE, diff(set[sorted]) == 0 & diff(pairs$site[sorted]) == 0)
  take_rows(list(set = set, site = pairs$site, entry = pairs$entry), sorted[!repeated])
}

report_listed_variants <- function(names, pairs) {
  hits <- tabulate(pairs$entry, length(names))
  absent <- unique(names[hits == 0])
  if (length(absent) > 0) {
    inform(
      sprintf(
        "Not found in the genotypes: %s of %s (%s).", format(length(absent), big.mark = ","),
        count_of(length(unique(names)), "listed variant"), some_of(absent)
      ),
      "The sets are tested without them. Names must be the genotypes' IDs, or chrom:pos:ref:alt."
    )
  }
  ambiguous <- unique(names[hits > 1])
  if (length(ambiguous) > 0) {
    warn(
      sprintf(
        "More than one variant answers to %s in the sets (%s), and all of them are used.",
        count_of(length(ambiguous), "name"), some_of(ambiguous)
      ),
      "To choose one, name it as chrom:pos:ref:alt, or remove repeated records from the genotypes."
    )
  }
}

# `examples` are some sites of the genotypes, wanted or not.
refuse_unmatched <- function(sets, examples) {
  places <- paste0(examples$chrom, ":", examples$pos)[!is.na(examples$pos)]
  if (sets$kind == "regions") {
    asked <- sprintf("%s:%d-%d", sets$table$chrom, sets$table$start, sets$table$end)
    offered <- places
    cause <- if (length(places) > 0) {
      "Check that both are on the same genome build and cover the same chromosomes."
    } else {
      "Regions need positions: for a matrix, give them with rv_genotypes(x, variants = )."
    }
  } else {
    asked <- sets$table$variant
    offered <- c(rbind(
      examples$id, site_names(examples$chrom, examples$pos, examples$ref, examples$alt)
    ))
    offered <- unique(offered[!is.na(offered)])
    cause <- "Name variants by the genotypes' IDs, or as chrom:pos:ref:alt on the same build."
  }
  shown <- function(values, none) if (length(values) > 0) some_of(values, 4) else none
  abort(
    "No set matches any variant of the genotypes.",
    sprintf("The sets ask for %s.", shown(asked, "nothing")),
    sprintf("The genotypes have %s.", shown(offered, "no variant with a name or a position")),
    cause
  )
}
