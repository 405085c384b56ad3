# The one door through which tests read genotypes.

# Finds the variants of each set, and returns a reader of them.
#
# sets     an rv_sets object, or NULL for one set of every variant
# samples  for each analysed sample, in the order of the analysis, its row in the genotypes; or a
#          list of such vectors, one for each cohort
# rule     from variant_rule()
#
# The result has
# sets         set, chrom, start, end: a row for each set
# sites        chrom, pos, id, ref, alt (and `column` for a matrix): the variants that a set wants
# members      set, site, entry: rows of `sets`, `sites` and `sets$table`, by set and then site
# n_in_source  the number of columns of a matrix; NA for files
# read(rows)   rows of `sites` as compressed sparse columns (start, sample and dosage, with indexes
#              from 0), and each variant's n_carriers, mac, maf, missing, zeroed and status: 0
#              usable, 1 no carrier, 2 above max_maf, 3 too often missing, 4 failed its FILTER. See
#              src/io/variant.h. Also `called`, half the called alleles, and `male_hets`.
# read_each(rows)  a list of the same for each cohort, from one reading
# haploid      for each of `sites`, whether males have one allele there
# close()      deletes temporary files
open_variants <- function(genotypes, sets, samples, rule, threads) {
  if (identical(sets$kind, "columns") && !genotypes$in_memory) {
    abort(
      "Sets of column numbers need genotypes in a matrix.",
      "For files, name the variants by ID or as chrom:pos:ref:alt, or give regions."
    )
  }
  cohorts <- if (is.list(samples)) unname(samples) else list(samples)
  samples <- if (length(cohorts) == 1) cohorts[[1]] else unique(unlist(cohorts))
  rule <- with_cohorts(rule, cohorts, samples, genotypes)
  entries <- locate_entries(sets)
  source <- with_input_errors(genotype_format(genotypes$format)$open(
    genotypes, wanted_sites(sets, entries), as.integer(samples), rule, threads
  ))
  source <- filtered_source(source, genotypes)
  lease <- lease_files(source$temporary, source$release)
  layout <- NULL
  on.exit(if (is.null(layout)) end_lease(lease))
  haploid <- haploid_sites(source$sites, genotypes)
  layout <- if (takes_all_sites(sets)) {
    lay_out_all(source$sites, singly = !is.null(sets))
  } else {
    lay_out_sets(sets, entries, source)
  }
  c(
    layout[c("sets", "sites", "members")],
    list(n_in_source = if (genotypes$in_memory) nrow(genotypes$sites) else NA_integer_),
    list(haploid = haploid[layout$source_rows]),
    variant_reader(source$read, layout$source_rows, haploid, lease)
  )
}

variant_rule <- function(control, max_maf) {
  fields <- c("impute", "allele", "max_missing", "min_dosage", "male_coding")
  c(unclass(control)[fields], list(max_maf = max_maf))
}

# The rule as the C++ readers take it. They decode `samples`, which holds every cohort's. A lone
# cohort needs no slots, and in a large study finding them would cost more than testing a set.
with_cohorts <- function(rule, cohorts, samples, genotypes) {
  lone <- length(cohorts) == 1
  rule$cohorts <- lapply(cohorts, function(rows) {
    list(
      slot = if (lone) integer() else io_sample_slots(match(rows, samples), length(samples)),
      size = length(rows),
      male = if (is.null(genotypes$male)) logical() else are_male(genotypes, rows) %in% TRUE
    )
  })
  rule$halve_males <- identical(rule$male_coding, "0/1")
  rule$x_map <- x_maps[[genome_build(genotypes)]]
  rule
}

variant_reader <- function(read, source_rows, haploid, lease) {
  force(read)
  force(source_rows)
  force(haploid)
  read_each <- function(rows) {
    stopifnot(!lease$ended, rows >= 1, rows <= length(source_rows))
    with_input_errors(read(source_rows[rows], haploid[source_rows[rows]]))
  }
  list(
    read = function(rows) read_each(rows)[[1]], read_each = read_each,
    close = function() end_lease(lease)
  )
}

lay_out_all <- function(sites, singly) {
  sites$chrom <- canonical_chroms(sites$chrom, could_be_human(sites$chrom))
  rows <- seq_len(nrow(sites))
  set <- if (singly) rows else rep(1L, nrow(sites))
  names <- if (singly) site_labels(sites) else "all"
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

  pairs <- match_entries(sets$kind, entries, sites)
  if (isTRUE(sets$is_condition)) check_condition_found(sets$table[[2]], pairs)
  if (length(pairs$site) == 0) refuse_unmatched(sets, source$examples)
  if (sets$kind == "variants") report_listed_variants(entries$id, pairs)
  members <- tidy_members(sets, pairs)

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
    sets = plain_table(c(list(set = sets$names), spans)), sites = take_rows(sites, is_wanted),
    members = members, source_rows = which(is_wanted)
  )
}

# Temporary files that go, and open ones that `release()` closes, when the lease is ended or
# collected.
lease_files <- function(paths, release) {
  lease <- list2env(
    list(paths = paths, release = release, owner = Sys.getpid(), ended = FALSE),
    parent = emptyenv()
  )
  if (length(paths) > 0 || !is.null(release)) reg.finalizer(lease, end_lease, onexit = TRUE)
  lease
}

end_lease <- function(lease) {
  # A forked worker must not delete the files that its parent is reading.
  if (!lease$ended && lease$owner == Sys.getpid()) {
    unlink(lease$paths)
    if (!is.null(lease$release)) lease$release()
  }
  lease$ended <- TRUE
  invisible()
}
