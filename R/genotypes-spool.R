# Decodes the genotypes once, into a temporary file from which each trait reads its own samples.

# The rule under which a reader leaves its variants as they were coded.
coded_rule <- function(rule) c(rule, list(as_coded = TRUE))

# `reader` was opened under a coded_rule() for these rows of the genotypes, its `samples`. Spools
# the sites that are `wanted`, some at a time, since a common one has a call for most samples. The
# spool has each site's `place`, `status` and number of `calls`, and is deleted by its `close()`.
spool_variants <- function(reader, wanted, samples) {
  path <- tempfile("rarescore-coded-", tempdir(check = TRUE))
  lease <- lease_files(path, NULL)
  spool <- NULL
  on.exit(if (is.null(spool)) end_lease(lease))
  place <- rep(NA_real_, length(wanted))
  status <- calls <- integer(length(wanted))
  rows <- which(wanted)
  pieces <- unname(split(rows, (seq_along(rows) - 1) %/% ceiling(4e8 / length(samples))))
  progress <- late_progress("Decoding genotypes", length(rows), patience = 2)
  for (number in seq_along(pieces)) {
    piece <- pieces[[number]]
    block <- reader$read_coded(piece)
    if (number < length(pieces)) reader$prefetch(pieces[[number + 1]])
    place[piece] <- with_input_errors(io_spool_coded(path, block))
    status[piece] <- block$status
    calls[piece] <- diff(block$start)
    progress$advance(length(piece))
  }
  spool <- list(
    path = path, lease = lease, samples = samples, place = place, status = status, calls = calls,
    close = function() end_lease(lease)
  )
  spool
}

# A reader like that of open_variants(), for one trait's `samples`. `about` has the sites' `ploidy`,
# `twin` and `reference`.
read_spool <- function(spool, about, genotypes, samples, rule, threads) {
  rule <- with_cohorts(rule, list(samples), samples, genotypes)
  rule$max_maf <- reading_cutoff(rule, !is.null(about$reference), fewest_with_alleles(rule$cohorts))
  slots <- io_sample_slots(samples, genotypes$n_samples)[spool$samples]
  read <- function(rows, ploidy) {
    io_read_coded(spool$path, spool$place[rows], ploidy, slots, rule, threads)
  }
  if (any(spool$status > 0)) read <- reader_with_statuses(read, spool$status)
  source <- list(read = read, lease = spool$lease)
  variant_reader(source, seq_along(spool$place), about, rule$cutoffs, is.na(spool$place))
}
