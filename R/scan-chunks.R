# A chunk is a run of sets from the scan's queue, as plain data that any process can test.

# The `sets` in the order of testing. Those that have the same predictions for every trait take one
# `turn`, and `columns`, from scan_columns(), says which. Without predictions there is one turn.
set_queue <- function(sets, columns) {
  if (is.null(columns)) {
    return(list(sets = sets, turn = rep(1L, length(sets))))
  }
  sets <- sets[do.call(order, lapply(unname(columns), `[`, sets))]
  columns <- lapply(unname(columns), `[`, sets)
  list(sets = sets, turn = data.table::rleidv(columns), columns = columns)
}

# Joins the lists that `visit()` gives for each turn's share of the chunks of these `numbers`.
in_turns <- function(numbers, chunks, visit) {
  do.call(c, lapply(unname(split(numbers, chunks$turn[numbers])), visit))
}

# Where in the queue each chunk starts. A chunk holds about ten million carriers at most. One that
# is `shared` among workers or kept in a checkpoint is also a small part of the whole.
plan_chunks <- function(source, queue, samples, max_maf, shared) {
  sizes <- tabulate(source$members$set, nrow(source$sets))[queue$sets]
  most <- max(1000, min(50000, 5e6 / (samples * max_maf)))
  if (shared) most <- min(most, max(sum(sizes) / 64, 200))
  cut_queue(sizes, getOption("rarescore.chunk_variants", most), queue)
}

# The same where each site's number of `calls` is known. A site costs as much memory as 60 of them.
plan_spooled_chunks <- function(source, queue, calls) {
  members <- source$members
  ends <- cumsum(tabulate(members$set, nrow(source$sets)))
  sizes <- diff(c(0, cumsum(c(0, 1 + calls[members$site] / 60))[ends + 1]))
  cut_queue(sizes[queue$sets], getOption("rarescore.chunk_variants", 8e4), queue)
}

cut_queue <- function(sizes, most, queue) {
  which(!duplicated((cumsum(as.double(sizes)) - sizes) %/% most) | !duplicated(queue$turn))
}

# Returns a function that makes the chunk of a number, so that they need not all exist at once.
# `bound` has each trait's tests, from bind_test().
chunk_maker <- function(firsts, queue, source, in_masks, bound) {
  sizes <- tabulate(source$members$set, nrow(source$sets))
  starts <- cumsum(sizes) - sizes + 1L
  lasts <- c(firsts[-1] - 1L, length(queue$sets))
  function(number) {
    sets <- queue$sets[seq(firsts[number], lasts[number])]
    members <- sequence(sizes[sets], starts[sets])
    sites <- sort(unique(source$members$site[members]))
    list(
      number = number, sets = sets, sites = sites, set = source$members$set[members],
      column = match(source$members$site[members], sites),
      in_masks = in_masks[members, , drop = FALSE], is_sexed = goes_by_sex(source$ploidy[sites]),
      tests = lapply(bound, lapply, slice_test, members)
    )
  }
}

# For each trait, the `rows` of the result and `notes` on the variants. A trait has its `engine` and
# its `settings`, and a block of the chunk's variants. One that was fitted again since its tests
# were bound also says whether it is `normal`.
test_chunk <- function(chunk, traits, blocks, progress) {
  force(blocks)
  map_traits(traits, function(index) {
    block <- blocks[[index]]
    settings <- traits[[index]]$settings
    units <- chunk_units(chunk, block, settings$max_maf)
    quality <- allow_for_quality(block, units, traits[[index]])
    units$shifts <- quality$shifts
    run <- if (merges_variants(settings)) run_collapsed else run_tests
    if (!is.null(traits[[index]]$by_sex)) run <- run_by_sex(run, chunk$is_sexed)
    tests <- chunk$tests[[index]]
    normal <- traits[[index]]$normal
    if (!is.null(normal)) tests <- with_trust(tests, settings$tests, normal)
    result <- run(tests, units, block, traits[[index]], progress$show)
    progress$advance(length(units$set))
    rows <- chunk_rows(result, units)
    list(
      rows = c(rows, lapply(quality$columns, `[`, result$rows$set)),
      notes = c(
        variant_notes(block, chunk$sites),
        list(quality = quality$notes, remarks = traits[[index]]$remarks)
      )
    )
  })
}

# What engine_run() gives for the `bound` tests on a chunk's units.
run_tests <- function(bound, units, block, trait, show) {
  variants <- units$variants
  tests <- lapply(bound, engine_test, variants)
  shifts <- without_imputed(units$shifts, trait$settings)
  result <- engine_run(
    trait$engine, block, units$n_variants, variants$column, shifts, tests, trait$settings, show
  )
  result$rows$own_mac <- own_allele_counts(result$rows, tests, units)
  result
}

# The minor alleles of the variants that each row's test weighs; NA if those are all of its unit's.
# The engine's dosages would count a haploid carrier twice.
own_allele_counts <- function(rows, tests, units) {
  counts <- rep(NA_real_, length(rows$set))
  is_partial <- !is.na(rows$own_n_variants)
  for (test in unique(rows$test[is_partial])) {
    own <- take_rows(units$variants[c("unit", "mac")], tests[[test]]$by_variant$weights != 0)
    sums <- replace(numeric(length(units$set)), unique(own$unit), sum_unordered(own$mac, own$unit))
    at <- is_partial & rows$test == test
    counts[at] <- sums[rows$set[at]]
  }
  counts
}

# A unit is one set under one mask at one cut-off. Lists the chunk's units, and each one's variants.
chunk_units <- function(chunk, block, cutoffs) {
  in_masks <- chunk$in_masks
  column <- chunk$column
  filters <- list(
    mask = rep(seq_len(ncol(in_masks)), each = length(cutoffs)), maf = rep(cutoffs, ncol(in_masks))
  )
  frequencies <- take_rows(block_frequencies(block), column)
  rare <- do.call(cbind, lapply(filters$maf, passes_cutoff, variants = frequencies))
  passes <- block$status[column] == 0 & rare & in_masks[, filters$mask, drop = FALSE]
  place <- row(passes)[passes]
  set <- findInterval(chunk$set[place], chunk$sets) - 1L
  unit <- set * ncol(passes) + col(passes)[passes]
  place <- place[order(unit)]
  unit <- sort(unit)
  column <- column[place]
  frequencies <- take_rows(frequencies, place)

  count <- length(chunk$sets) * ncol(passes)
  mac <- numeric(count)
  mac[unique(unit)] <- sum_unordered(block$mac[column], unit)
  list(
    set = rep(chunk$sets, each = ncol(passes)), max_maf = rep_len(filters$maf, count),
    mask = rep_len(colnames(in_masks)[filters$mask], count), n_variants = tabulate(unit, count),
    mac = mac,
    variants = c(frequencies, list(
      member = place, unit = unit, column = column, mac = block$mac[column],
      called = block$called[column], minor = pmin(frequencies$maf, 1 - frequencies$maf),
      is_outside = frequencies$maf != block$maf[column]
    ))
  )
}

# Sums by ascending group. Sorting first keeps the order of a file out of the rounding of dosages.
sum_unordered <- function(values, group) {
  sorted <- order(group, values)
  as.vector(rowsum(values[sorted], group[sorted]))
}
