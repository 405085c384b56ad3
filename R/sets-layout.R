# Lays the sets out over the sites of the genotypes, as open_variants() describes.

lay_out <- function(sets, entries, source, most_variants) {
  if (identical(sets$kind, "windows")) {
    sets <- place_windows(sets, source$sites)
    entries <- sets$table
  }
  layout <- if (takes_all_sites(sets)) {
    lay_out_all(source$sites, singly = !is.null(sets))
  } else {
    lay_out_sets(sets, entries, source)
  }
  layout <- without_large_sets(layout, most_variants)
  if (!is.null(sets$annotations)) layout$annotations <- match_annotations(sets$annotations, layout)
  layout
}

without_large_sets <- function(layout, limit) {
  layout$too_large <- which(tabulate(layout$members$set, nrow(layout$sets)) > limit)
  if (length(layout$too_large) == 0) {
    return(layout)
  }
  warn_of_large_sets(layout$sets$set[layout$too_large], limit)
  kept <- !layout$members$set %in% layout$too_large
  layout$members <- take_rows(layout$members, kept)
  if (!is.null(layout$repeats)) {
    layout$repeats <- take_rows(layout$repeats, kept[layout$repeats$member])
    layout$repeats$member <- cumsum(kept)[layout$repeats$member]
  }
  layout
}

lay_out_all <- function(sites, singly) {
  sites$chrom <- canonical_chroms(sites$chrom, could_be_human(sites$chrom))
  rows <- seq_len(nrow(sites))
  set <- if (singly) rows else rep(1L, nrow(sites))
  names <- if (singly) site_labels(sites) else "all"
  shared <- which(names %in% names[duplicated(names)] & !is.na(sites$alt) & !is.na(sites$pos))
  names[shared] <- site_names(sites$chrom, sites$pos, sites$ref, sites$alt)[shared]
  spans <- set_spans(length(names), set, sites$chrom, sites$pos, sites$pos)
  if (length(names) == 0) {
    abort("The genotypes hold no variant.", "Check that the file is complete.")
  }
  list(
    sets = plain_table(c(list(set = names), spans)),
    sites = sites,
    members = plain_table(list(set = set, site = rows, entry = rep(NA_integer_, nrow(sites)))),
    source_rows = rows
  )
}

lay_out_sets <- function(sets, entries, source) {
  sites <- source$sites
  human <- could_be_human(sites$chrom) && could_be_human(as.character(entries$chrom))
  sites$chrom <- canonical_chroms(sites$chrom, human)
  if (sets$kind != "columns") entries$chrom <- canonical_chroms(entries$chrom, human)

  if (sets$kind == "variants" && source$lacks_ref) sites <- with_sets_allele_order(sites, entries)
  pairs <- match_entries(sets$kind, entries, sites)
  if (isTRUE(sets$is_condition)) check_condition_found(sets$table[[2]], pairs)
  if (length(pairs$site) == 0) refuse_unmatched(sets, source$examples)
  tidy <- tidy_members(sets, pairs)
  members <- tidy$members
  if (sets$kind != "columns" && !isTRUE(sets$is_condition)) {
    report_sets(sets, entries, pairs, members)
  }

  n_sets <- length(sets$names)
  spans <- if (sets$kind == "regions") {
    set_spans(n_sets, match(entries$set, sets$names), entries$chrom, entries$start, entries$end)
  } else {
    pos <- sites$pos[members$site]
    set_spans(n_sets, members$set, sites$chrom[members$site], pos, pos)
  }
  is_wanted <- tabulate(members$site, nrow(sites)) > 0
  members$site <- cumsum(is_wanted)[members$site]
  list(
    sets = plain_table(c(list(set = sets$names), spans)),
    sites = if (all(is_wanted)) sites else take_rows(sites, is_wanted),
    members = members, repeats = tidy$repeats, source_rows = which(is_wanted)
  )
}
