# Runs a scan: lays out the sets, has their chunks tested here or by workers, and joins the results.

# `nulls` and `settings` have an element for each trait. `checkpoint` is from open_checkpoint(), and
# `workers` is a back end of BiocParallel. `only` is NULL, or the numbers of the sets to test.
run_scan <- function(genotypes, nulls, sets, settings, masks, condition, checkpoint = NULL,
                     workers = NULL, only = NULL) {
  # Opening them may fail or warn, which is no one trait's doing.
  force(genotypes)
  force(sets)
  shared <- settings[[1]]
  matches <- match_conditioned(nulls, genotypes, condition, shared, shared$threads)
  study <- list(
    genotypes = genotypes, samples = lapply(matches, `[[`, "rows"),
    rule = variant_rule(shared, shared$max_maf), threads = shared$threads,
    traits = map_traits(nulls, function(index) scan_trait(matches[[index]]$null, settings[[index]]))
  )
  # Whoever tests a chunk then reads it, so a VCF need not be decoded for the rest.
  lists_only <- !is.null(workers) || !is.null(checkpoint$manifest) || any_predictions(matches)
  rule <- scan_rule(study)
  source <- open_variants(genotypes, sets, study$samples, rule, study$threads, lists_only)
  on.exit(source$close())
  study$traits <- with_predicted_traits(study$traits, matches)
  study$traits <- with_sex_models(study$traits, matches, genotypes, source$ploidy)
  queue <- set_queue(only %||% seq_len(nrow(source$sets)), scan_columns(matches, source))
  once <- warning_once()
  bound <- map_traits(nulls, function(index) {
    tests <- study$traits[[index]]$settings$tests
    once(lapply(tests, bind_test, source, sets, matches[[index]]$null))
  })
  in_masks <- bind_masks(masks, "annotation", source, sets)

  is_shared <- !is.null(workers) || !is.null(checkpoint)
  firsts <- plan_chunks(source, queue, sum(lengths(study$samples)), study$rule$max_maf, is_shared)
  if (!is.null(checkpoint)) {
    known_by <- if (!is.null(condition) && is_of_first_release(checkpoint$manifest)) {
      suppressMessages(match_conditioned(nulls, genotypes, condition, shared, shared$threads, TRUE))
    }
    fingerprints <- scan_fingerprints(
      study, known_by %||% matches, source, in_masks, bound, checkpoint$manifest
    )
    checkpoint <- start_checkpoint(checkpoint$folder, fingerprints, shared$seed, firsts)
    firsts <- checkpoint$firsts
  }
  if (!is.null(workers)) bound <- lapply(bound, lapply, self_contained)
  chunks <- list(
    make = chunk_maker(firsts, queue, source, in_masks, bound), store = checkpoint,
    units = diff(c(firsts, length(queue$sets) + 1)) * ncol(in_masks) * length(shared$max_maf),
    turn = queue$turn[firsts], columns = lapply(queue$columns, `[`, firsts)
  )
  tell_of_first_release(checkpoint)
  parts <- test_chunks(study, source, chunks, workers, lists_only)
  join_parts(parts, study, source, masked_sites(source, in_masks))
}

masked_sites <- function(source, in_masks) {
  tabulate(source$members$site[rowSums(in_masks) > 0], nrow(source$sites)) > 0
}

# All that testing a chunk needs of a trait. `memo` keeps what only some scans need, once a chunk
# has found it.
scan_trait <- function(null, settings) {
  if (settings$components) settings$tests <- with_margins(settings$tests)
  list(engine = null$engine, settings = settings, memo = new.env(parent = emptyenv()))
}

# With each trait's fitted samples, the readers also sum the dosage that its variants lose.
scan_rule <- function(study) {
  c(study$rule, list(fitted = lapply(unname(study$traits), fitted_samples)))
}

test_chunks <- function(study, source, chunks, workers, lists_only) {
  parts <- read_chunks(chunks$store, seq_along(chunks$units))
  left <- which(lengths(parts) == 0)
  if (length(left) < length(parts)) {
    inform(sprintf(
      "The checkpoint holds %s of %s.", length(parts) - length(left),
      count_of(length(parts), "chunk")
    ))
  }
  if (length(left) == 0) {
    return(parts)
  }
  if (lists_only) source$close()
  if (!is.null(workers)) {
    study <- without_masks(study)
    return(replace(parts, left, test_on_workers(study, source, chunks, left, workers)))
  }
  progress <- late_progress("Testing", sum(chunks$units[left]) * length(study$traits), patience = 2)
  on.exit(progress$done())
  parts[left] <- if (lists_only) {
    in_turns(left, chunks, function(numbers) {
      test_job(chunk_job(numbers, source, chunks), study, chunks$store, progress)
    })
  } else {
    test_in_turn(left, chunks$make, source, study$traits, chunks$store, progress)
  }
  parts
}

# The system fetches the next chunk from disk while this one is tested.
test_in_turn <- function(numbers, make_chunk, reader, traits, store, progress) {
  upcoming <- make_chunk(numbers[1])
  lapply(c(numbers[-1], NA), function(following) {
    chunk <- upcoming
    if (length(numbers) > 1) collect_garbage()
    blocks <- reader$read_each(chunk$sites)
    if (!is.na(following)) {
      upcoming <<- make_chunk(following)
      reader$prefetch(upcoming$sites)
    }
    part <- test_chunk(chunk, traits, blocks, progress)
    if (!is.null(store)) write_chunk(store, chunk$number, part)
    part
  })
}

# R lets garbage pile up in proportion to the most that it has held, which is far more than a chunk
# needs. Collecting only the young objects takes milliseconds.
collect_garbage <- function() invisible(gc(verbose = FALSE, full = FALSE))

join_parts <- function(parts, study, source, is_masked) {
  bind_traits(map_traits(study$traits, function(index) {
    own <- lapply(parts, `[[`, index)
    settings <- study$traits[[index]]$settings
    report_remarks(lapply(own, `[[`, "notes"))
    report_variants(
      lapply(own, `[[`, "notes"), source, is_masked, settings, study$genotypes,
      study$samples[[index]]
    )
    result <- as_result(lapply(own, `[[`, "rows"), placed_sets(source), settings, source$too_large)
    report_quality(lapply(own, `[[`, "notes"), result)
    result
  }))
}
