# The one door through which tests read genotypes.

# Finds the variants of each set, and returns a reader of them.
#
# sets     an rv_sets object, or NULL for one set of every variant
# samples  for each analysed sample, in the order of the analysis, its row in the genotypes; or a
#          list of such vectors, one for each cohort
# rule     from variant_rule()
# lists_only  whether the sites will not be read, except through reopen_variants()
#
# The result has
# sets         set, chrom, start, end: a row for each set
# sites        chrom, pos, id, ref, alt (and `column` for a matrix): the variants that a set wants
# members      set, site, entry: rows of `sets`, `sites` and `sets$table`, by set and then site
# repeats      member, entry: further entries that ask for a member's site
# annotations  member, text: from the sets' `annotations`, if they have any
# too_large    the rows of `sets` that are beyond the limit, and so have no members
# n_in_source  the number of columns of a matrix; NA for files
# census       what the genotypes hold, with canonical chromosomes; see genotypes-census.R
# human        whether 23 to 26 were taken for X, Y and MT
# ploidy       for each of `sites`, one of `ploidies`
# variant_group  for each of `sites`, NA or a number that it shares with records that repeat it
# twin         the same, for only the repeats that can stand in for one another
# read(rows)   rows of `sites` as compressed sparse columns (start, sample and dosage, with indexes
#              from 0), and each variant's n_carriers, mac, maf, missing, zeroed and one of
#              `variant_statuses`. See src/io/variant.h. Also `called`, half the called alleles;
#              `male_hets`; the calls that were `removed`, as a table of variant, reason and count;
#              the dosage that variants `lost`, if the rule has `fitted`, for lost_dosages();
#              and with outside frequencies `reference`, for block_frequencies().
# read_each(rows)  a list of the same for each cohort, from one reading
# read_coded(rows)  under a coded_rule(), the block that spool_variants() takes
# prefetch(rows)  says which rows will be read next
# close()      deletes temporary files
open_variants <- function(genotypes, sets, samples, rule, threads, lists_only = FALSE) {
  if (identical(sets$kind, "columns") && !genotypes$in_memory) {
    abort(
      "Sets of column numbers need genotypes in a matrix.",
      "For files, name the variants by ID or as chrom:pos:ref:alt, or give regions."
    )
  }
  entries <- locate_entries(sets)
  rule[c("has_reference", "lists_only")] <- list(!is.null(sets$reference), lists_only)
  source <- open_source(genotypes, wanted_sites(sets, entries), samples, rule, threads)
  opened <- NULL
  on.exit(if (is.null(opened)) end_lease(source$lease))
  ploidy <- site_ploidies(source, genotypes)
  warn_of_declared_builds(sets, known_build(genotypes))
  layout <- lay_out(sets, entries, source, rule)
  layout$variant_group <- repeated_sites(layout$sites)
  rows <- layout$source_rows
  about <- list(
    n_in_source = if (genotypes$in_memory) nrow(genotypes$sites) else NA_integer_,
    ploidy = ploidy[rows], twin = interchangeable_sites(layout),
    reference = reference_frequencies(sets$reference, layout$sites, layout$human),
    file = source$file[rows], place = source$place[rows]
  )
  unwanted <- tabulate(layout$members$site, nrow(layout$sites)) == 0
  opened <- c(
    layout[names(layout) != "source_rows"], about,
    variant_reader(source, rows, about, rule$cutoffs, unwanted)
  )
  opened
}

# What reopen_variants() needs to know of some `rows` of an opened source's sites.
describe_sites <- function(source, rows) {
  c(
    list(sites = take_rows(source$sites, rows)),
    lapply(source[c("ploidy", "twin", "reference", "file", "place")], `[`, rows)
  )
}

# A reader of sites that open_variants() has listed, perhaps in another process.
reopen_variants <- function(genotypes, described, samples, rule, threads) {
  sites <- described$sites
  wanted <- list(chrom = sites$chrom, start = sites$pos, end = sites$pos, ids = character())
  rule$has_reference <- !is.null(described$reference)
  source <- open_source(genotypes, if (!anyNA(sites$chrom)) wanted, samples, rule, threads)
  rows <- match(site_keys(described), site_keys(source))
  if (anyNA(rows)) {
    end_lease(source$lease)
    abort("The genotypes have changed since the scan began.", "Run it again.")
  }
  variant_reader(source, rows, described, rule$cutoffs, logical(length(rows)))
}

# A VCF's records have no place of their own, but ones that are alike are always listed together.
site_keys <- function(source) {
  if (!is.null(source$place)) {
    return(paste(source$file, sprintf("%.0f", source$place)))
  }
  sites <- source$sites
  chrom <- canonical_chroms(sites$chrom, human = TRUE)
  make.unique(paste(source$file, chrom, sites$pos, sites$id, sites$ref, sites$alt))
}

open_source <- function(genotypes, wanted, samples, rule, threads) {
  cohorts <- if (is.list(samples)) unname(samples) else list(samples)
  samples <- if (length(cohorts) == 1) cohorts[[1]] else unique(unlist(cohorts))
  rule <- with_cohorts(rule, cohorts, samples, genotypes)
  rule$max_maf <- reading_cutoff(rule, rule$has_reference, fewest_with_alleles(rule$cohorts))
  open <- genotype_format(genotypes$format)$open
  source <- with_input_errors(open(genotypes, wanted, as.integer(samples), rule, threads))
  source$human <- has_human_codes(genotypes, source$census$chrom)
  source$lacks_ref <- genotypes$format %in% c("bed", "bgen")
  source$lease <- lease_files(source$temporary, source$release)
  filtered_source(source, genotypes)
}

# `max_maf` holds every cut-off, with 0 for singletons.
variant_rule <- function(control, max_maf) {
  fields <- c("impute", "allele", "max_missing", "min_dosage", "male_coding", "max_set_variants")
  c(unclass(control)[fields], list(max_maf = max(max_maf), cutoffs = max_maf))
}

# The rule as the C++ readers take it. They decode `samples`, which holds every cohort's. A lone
# cohort needs no slots, and in a large study finding them would cost more than testing a set.
with_cohorts <- function(rule, cohorts, samples, genotypes) {
  lone <- length(cohorts) == 1
  is_male <- genotypes$male
  rule[c("keep_small", "as_coded")] <- list(isTRUE(rule$keep_small), isTRUE(rule$as_coded))
  rule$cohorts <- lapply(seq_along(cohorts), function(index) {
    rows <- cohorts[[index]]
    list(
      slot = if (lone) integer() else io_sample_slots(match(rows, samples), length(samples)),
      size = length(rows), male = is_male[rows] %in% TRUE, female = is_male[rows] %in% FALSE,
      scores = if (!is.null(rule$fitted)) io_sample_scores(rule$fitted[[index]])
    )
  })
  rule$halve_males <- identical(rule$male_coding, "0/1")
  rule$x_map <- x_maps[[genome_build(genotypes)]]
  rule
}

# The fewest samples of a cohort that may have alleles at a site: on Y, the females have none.
fewest_with_alleles <- function(cohorts) {
  min(vapply(cohorts, function(cohort) {
    others <- cohort$size - sum(cohort$female)
    as.double(if (others > 0) others else cohort$size)
  }, 0))
}

variant_reader <- function(source, source_rows, about, cutoffs, unwanted) {
  force(source_rows)
  ploidy <- about$ploidy
  source[c("sites", "examples")] <- NULL
  read_all <- function(rows) {
    stopifnot(!source$lease$ended, rows >= 1, rows <= length(source_rows))
    with_input_errors(source$read(source_rows[rows], ploidy[rows]))
  }
  filtered <- filtered_reader(read_all, cutoffs, about$reference, unwanted)
  read_each <- without_repeats(filtered, about$twin)
  list(
    read = function(rows) read_each(rows)[[1]], read_each = read_each,
    read_coded = function(rows) read_all(rows)[[1]],
    prefetch = function(rows) if (!is.null(source$prefetch)) source$prefetch(source_rows[rows]),
    close = function() end_lease(source$lease)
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
