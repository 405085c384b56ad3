# Scans the traits of rv_nulls().
#
# The sets are laid out and the genotypes decoded once. The traits then take turns, so that a
# process holds one fitted model, one chunk of variants and one trait's rows at a time.
#
# A `phenome` is plain data that any process can scan: the `genotypes`, the `matched` traits, the
# `layout` of the sets with their masks and tests, the `settings` and the `paths` of any output.

run_phenome <- function(genotypes, nulls, sets, settings, masks, condition, checkpoint, workers,
                        paths) {
  force(genotypes)
  force(sets)
  if (length(nulls) == 0) abort("`null` holds no trait.")
  matched <- match_nulls(nulls, genotypes)
  rule <- variant_rule(settings, settings$max_maf)
  lists_only <- !is.null(workers)
  source <- open_variants(
    genotypes, sets, matched$rows, coded_rule(rule), settings$threads, lists_only
  )
  on.exit(source$close())
  tests <- scan_trait(NULL, settings)$settings$tests
  phenome <- list(
    genotypes = genotypes, matched = matched, settings = settings, rule = rule, paths = paths,
    layout = Filter(Negate(is.function), source), condition = condition,
    in_masks = bind_masks(masks, "annotation", source, sets),
    bound = bind_by_scale(tests, source, sets, trait_families(matched$nulls))
  )
  store <- if (!is.null(checkpoint)) phenome_checkpoint(checkpoint, phenome)
  parts <- finished_traits(store, length(nulls), paths)
  left <- which(lengths(parts) == 0)
  if (length(left) > 0) {
    parts[left] <- if (lists_only) {
      scan_traits_on_workers(phenome, left, store, workers)
    } else {
      scan_traits(phenome, source, left, store)
    }
  }
  join_traits(stats::setNames(parts, names(nulls)), paths)
}

# The tests for quantitative traits and for the others, which is all that binding them depends on.
bind_by_scale <- function(tests, source, sets, families) {
  once <- warning_once()
  scales <- unique(ifelse(families == "gaussian", "gaussian", "other"))
  lapply(stats::setNames(scales, scales), function(scale) {
    once(lapply(tests, bind_test, source, sets, list(family = scale, normal = FALSE)))
  })
}

# A checkpoint's chunks are here the traits.
phenome_checkpoint <- function(checkpoint, phenome) {
  models <- list(
    nulls_fingerprint(phenome$matched$nulls), phenome$matched$rows, phenome$condition$table
  )
  fingerprints <- fingerprints_of(
    phenome$genotypes, models, phenome$layout, phenome$in_masks, phenome$bound, phenome$settings
  )
  start_checkpoint(checkpoint$folder, fingerprints, phenome$settings$seed, NULL)
}

# Each trait's part from the checkpoint, or NULL. One that holds no rows needs its file to be whole,
# and one that failed is tried again.
finished_traits <- function(store, count, paths) {
  parts <- lapply(seq_len(count), function(index) {
    part <- read_chunks(store, index)[[1]]
    is_lost <- !is.null(part$written) && !identical(part$written, file_mark(paths[index]))
    if (!is.null(part) && !is_lost && is.null(part$failure)) written_out(part, paths[index])
  })
  if (any(lengths(parts) > 0)) {
    inform(sprintf(
      "The checkpoint holds %s of %s.", with_commas(sum(lengths(parts) > 0)),
      count_of(count, "trait")
    ))
  }
  parts
}

file_mark <- function(path) if (!is.null(path)) unname(tools::md5sum(path))

# The part without its `result`, if there is a `path` to write that to.
written_out <- function(part, path) {
  if (is.null(path) || is.null(part$result)) {
    return(part)
  }
  rv_write(bind_traits(stats::setNames(list(part$result), names(path))), unname(path))
  list(remarks = part$remarks, written = file_mark(path))
}

# The parts of the traits of these `numbers`. `reader` gives the layout's sites as they were coded.
scan_traits <- function(phenome, reader, numbers, store, patience = 2) {
  layout <- phenome$layout
  spool <- spool_variants(reader, wanted_by_sets(layout, phenome$rule), phenome$matched$rows)
  on.exit(spool$close())
  reader$close()
  if (!is.null(phenome$condition)) {
    phenome$condition <- spool_condition(
      phenome$condition, phenome$genotypes, phenome$matched$rows, phenome$settings
    )
    on.exit(phenome$condition$spool$close(), add = TRUE)
  }
  units <- nrow(layout$sets) * ncol(phenome$in_masks) * length(phenome$settings$max_maf)
  progress <- late_progress("Testing", units * length(numbers), patience)
  on.exit(progress$done(), add = TRUE)
  scan <- function(index, threads, show) {
    phenome$settings$threads <- threads
    part <- scan_spooled_trait(phenome, spool, index, show)
    path <- phenome$paths[index]
    part <- written_out(part, if (!is.null(path) && dir.exists(dirname(path))) path)
    if (!is.null(store)) write_chunk(store, index, part)
    part
  }
  batch <- ceiling(5e7 / (sum(as.double(spool$calls)) + 1e6))
  share_cores(numbers, scan, phenome$settings$threads, batch, list(
    show = progress$show, advance = function(count) progress$advance(count * units)
  ))
}

wanted_by_sets <- function(layout, rule) {
  wanted <- tabulate(layout$members$site, nrow(layout$sites)) > 0
  wanted & !is_common_outside(layout$reference, rule$cutoffs)
}

# One trait's `result` or the `failure` of its model, with the `remarks` that were made on the way.
scan_spooled_trait <- function(phenome, spool, index, show) {
  held <- held_remarks(tryCatch(
    list(result = with_own_warnings(spooled_result(phenome, spool, index, show))),
    rarescore_unfit = function(condition) list(failure = conditionMessage(condition))
  ))
  c(held$value, held["remarks"])
}

# An error in one trait's model is that trait's alone. Any other would only come again.
in_model <- function(code) {
  withCallingHandlers(code, error = function(condition) {
    stop(errorCondition(conditionMessage(condition), class = "rarescore_unfit"))
  })
}

spooled_result <- function(phenome, spool, index, show) {
  layout <- phenome$layout
  matches <- in_model(list(phenome_match(phenome, index)))
  null <- matches[[1]]$null
  trait <- c(scan_trait(null, phenome$settings), list(normal = null$normal))
  traits <- with_predicted_traits(list(trait), matches)
  study <- list(
    genotypes = phenome$genotypes, samples = list(matches[[1]]$rows), rule = phenome$rule,
    traits = with_sex_models(traits, matches, phenome$genotypes, layout$ploidy)
  )
  queue <- set_queue(seq_len(nrow(layout$sets)), in_model(scan_columns(matches, layout)))
  firsts <- plan_spooled_chunks(layout, queue, spool$calls)
  bound <- phenome$bound[if (null$family == "gaussian") "gaussian" else "other"]
  make <- chunk_maker(firsts, queue, layout, phenome$in_masks, unname(bound))
  before <- 0
  progress <- list(
    show = function(finished) show(before + finished),
    advance = function(finished) before <<- before + finished
  )
  parts <- in_turns(seq_along(firsts), list(turn = queue$turn[firsts]), function(numbers) {
    if (!is.null(queue$columns)) {
      sets <- queue$sets[queue$turn == queue$turn[firsts[numbers[1]]]]
      ploidy <- layout$ploidy[layout$members$site[layout$members$set %in% sets]]
      columns <- lapply(queue$columns, `[`, firsts[numbers[1]])
      study <- in_model(predicted_study(study, columns, any(goes_by_sex(ploidy))))
    }
    reader <- read_spool(
      spool, layout, study$genotypes, study$samples[[1]], scan_rule(study), phenome$settings$threads
    )
    test_in_turn(numbers, make, reader, study$traits, NULL, progress)
  })
  join_parts(parts, study, layout, masked_sites(layout, phenome$in_masks))
}

phenome_match <- function(phenome, index) {
  settings <- phenome$settings
  matched <- matched_trait(phenome$matched, index)
  matched$null <- settle_unit(matched$null)
  check_suits_model(settings, matched$null)
  if (is.null(phenome$condition)) {
    return(matched)
  }
  match_spooled_condition(matched, phenome$condition, phenome$genotypes, settings)
}

# The joined result, or the paths of the files. Says once what was said of many traits.
join_traits <- function(parts, paths) {
  failures <- unlist(lapply(parts, `[[`, "failure"))
  if (length(failures) == length(parts)) {
    abort(sprintf("No trait could be scanned. For %s:", some_of(names(parts)[1])), failures[[1]])
  }
  report_over_traits(lapply(parts, function(part) {
    left_out <- list(text = paste("Left out of the scan:", part$failure), is_warning = TRUE)
    if (is.null(part$failure)) part$remarks else list(left_out)
  }))
  warn_of_stale_files(paths[names(failures)])
  scanned <- setdiff(names(parts), names(failures))
  if (is.null(paths)) {
    return(bind_traits(lapply(parts[scanned], `[[`, "result")))
  }
  for (trait in scanned) written_out(parts[[trait]], paths[trait])
  paths[scanned]
}

# Each worker takes whole traits, and decodes the genotypes once for them all.
scan_traits_on_workers <- function(phenome, numbers, store, workers) {
  phenome$bound <- lapply(phenome$bound, lapply, self_contained)
  phenome$settings$tests <- lapply(phenome$settings$tests, without_mask)
  work <- list(
    share = function(own) list(numbers = own), run = scan_share_of_traits, study = phenome,
    noun = "trait"
  )
  run_on_workers(work, numbers, store, workers)
}

scan_share_of_traits <- function(share, phenome, store) {
  layout <- phenome$layout
  reader <- reopen_variants(
    phenome$genotypes, describe_sites(layout, seq_len(nrow(layout$sites))), phenome$matched$rows,
    coded_rule(phenome$rule), phenome$settings$threads
  )
  on.exit(reader$close())
  scan_traits(phenome, reader, share$numbers, store, patience = Inf)
}
