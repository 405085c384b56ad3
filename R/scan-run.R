# Runs a scan: reads the sets' variants a chunk at a time and hands each chunk to the engine.

# `nulls` and `settings` have an element for each trait.
run_scan <- function(genotypes, nulls, sets, settings, masks, condition) {
  # Opening them may fail or warn, which is no one trait's doing.
  force(genotypes)
  force(sets)
  shared <- settings[[1]]
  matches <- map_traits(nulls, function(index) match_samples(nulls[[index]], genotypes))
  matches <- condition_matches(matches, genotypes, condition, shared, shared$threads)
  samples <- lapply(matches, `[[`, "rows")
  rule <- variant_rule(shared, shared$max_maf)
  source <- open_variants(genotypes, sets, samples, rule, shared$threads)
  on.exit(source$close())
  once <- warning_once()
  traits <- map_traits(nulls, function(index) {
    once(trait_scan(matches[[index]]$null, source, sets, settings[[index]]))
  })
  in_masks <- bind_masks(masks, "annotation", source, sets)

  n_units <- nrow(source$sets) * ncol(in_masks) * length(shared$max_maf)
  progress <- scan_progress(n_units * length(traits))
  on.exit(progress$done(), add = TRUE)
  parts <- lapply(plan_chunks(source, sum(lengths(samples))), function(chunk) {
    chunk$sites <- unique(source$members$site[chunk$members])
    blocks <- source$read_each(chunk$sites)
    map_traits(traits, function(index) {
      scan_chunk(traits[[index]], chunk, source, blocks[[index]], in_masks, progress)
    })
  })
  bind_traits(map_traits(traits, function(index) {
    trait <- traits[[index]]
    trait$notes$report(trait$settings, genotypes, samples[[index]])
    as_result(lapply(parts, `[[`, index), source$sets, trait$settings, source$too_large)
  }))
}

trait_scan <- function(null, source, sets, settings) {
  if (settings$components) settings$tests <- with_margins(settings$tests)
  list(
    null = null, settings = settings, notes = variant_notes(source$haploid),
    binders = lapply(settings$tests, bind_test, source, sets, null)
  )
}

scan_chunk <- function(trait, chunk, source, block, in_masks, progress) {
  settings <- trait$settings
  trait$notes$add(chunk$sites, block)
  column <- match(source$members$site[chunk$members], chunk$sites)
  units <- chunk_units(chunk, source, block, column, in_masks, settings$max_maf)
  units$variants$called <- block$called[units$variants$column]
  tests <- lapply(trait$binders, function(bind) bind(units$variants))
  result <- engine_run(
    trait$null$engine, block, units$n_variants, units$variants$column, tests, settings,
    progress$show
  )
  progress$advance(length(units$set))
  chunk_rows(result, units)
}

# Runs of consecutive sets, and the rows of their members. A variant of frequency 1% has samples /
# 50 entries, so a chunk holds about four million at most.
plan_chunks <- function(source, samples) {
  most <- getOption("rarescore.chunk_variants", max(1000, min(50000, 2e8 / samples)))
  sizes <- tabulate(source$members$set, nrow(source$sets))
  ends <- cumsum(sizes)
  lapply(unname(split(seq_along(sizes), as.integer((ends - sizes) %/% most))), function(sets) {
    list(sets = sets, members = ends[sets[1]] - sizes[sets[1]] + seq_len(sum(sizes[sets])))
  })
}

# A unit is one set under one mask at one cut-off. Lists the chunk's units, and each one's variants.
chunk_units <- function(chunk, source, block, column, in_masks, cutoffs) {
  filters <- list(
    mask = rep(seq_len(ncol(in_masks)), each = length(cutoffs)), maf = rep(cutoffs, ncol(in_masks))
  )
  frequencies <- take_rows(block_frequencies(block), column)
  rare <- do.call(cbind, lapply(filters$maf, passes_cutoff, variants = frequencies))
  passes <- block$status[column] == 0 & rare &
    in_masks[chunk$members, filters$mask, drop = FALSE]
  place <- row(passes)[passes]
  set <- source$members$set[chunk$members][place] - chunk$sets[1]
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
      member = chunk$members[place], unit = unit, column = column, mac = block$mac[column],
      minor = pmin(frequencies$maf, 1 - frequencies$maf),
      is_outside = frequencies$maf != block$maf[column]
    ))
  )
}

# Lets 20 / 2000 pass a cut-off of 0.01, however either was rounded.
is_within <- function(maf, cutoff) maf <= cutoff * (1 + 1e-12)

# Sums by ascending group. Sorting first keeps the order of a file out of the rounding of dosages.
sum_unordered <- function(values, group) {
  sorted <- order(group, values)
  as.vector(rowsum(values[sorted], group[sorted]))
}
