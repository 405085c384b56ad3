# Spreads a scan's chunks over the workers of a BiocParallel back end.

check_workers <- function(workers) {
  if (!is.null(workers) && !is_s4(workers, "BiocParallelParam")) {
    refuse_argument(workers, "BPPARAM", "NULL or a back end such as BiocParallel::MulticoreParam()")
  }
}

# Some chunks of one turn, with what is needed to find their sites in the genotypes.
chunk_job <- function(numbers, source, chunks) {
  made <- lapply(numbers, chunks$make)
  sites <- sort(unique(unlist(lapply(made, `[[`, "sites"))))
  list(
    chunks = made, sites = sites, described = describe_sites(source, sites),
    columns = lapply(chunks$columns, `[`, numbers[1])
  )
}

# What one worker is sent: the `jobs` that hold the chunks of these `numbers`.
worker_share <- function(numbers, source, chunks) {
  jobs <- in_turns(numbers, chunks, function(own) list(chunk_job(own, source, chunks)))
  list(numbers = numbers, jobs = jobs)
}

test_job <- function(job, study, store, progress) {
  if (length(job$columns) > 0) {
    study <- predicted_study(study, job$columns, any(goes_by_sex(job$described$ploidy)))
  }
  opened <- reopen_variants(
    study$genotypes, job$described, study$samples, scan_rule(study), study$threads
  )
  on.exit(opened$close())
  own <- function(sites) findInterval(sites, job$sites)
  reader <- list(
    read_each = function(sites) opened$read_each(own(sites)),
    prefetch = function(sites) opened$prefetch(own(sites))
  )
  make <- function(index) job$chunks[[index]]
  test_in_turn(seq_along(job$chunks), make, reader, study$traits, store, progress)
}

test_share <- function(share, study, store) {
  silent <- late_progress("Testing", Inf, patience = Inf)
  do.call(c, lapply(share$jobs, test_job, study, store, silent))
}

test_on_workers <- function(study, source, chunks, numbers, workers) {
  work <- list(
    share = function(own) worker_share(own, source, chunks), run = test_share, study = study,
    noun = "chunk"
  )
  run_on_workers(work, numbers, chunks$store, workers)
}

# Runs on a worker, which may not see the folder. An error that the package raises would only come
# again, so it is returned to be told from the loss of a worker.
work_on_share <- function(share, run, study, store) {
  result <- tryCatch(
    list(parts = run(share, study, if (dir.exists(store$folder)) store)),
    rarescore_error = function(condition) list(refusal = conditionMessage(condition))
  )
  c(result, list(store = store, numbers = share$numbers))
}

most_fruitless_rounds <- 3

# When one worker is lost, a back end may drop what the others have done. So workers keep each chunk
# in a folder, a temporary one if there is no checkpoint, and the next round does only the rest.
#
# `work` has the `study` that every worker gets, `share(numbers)` for what one of them gets beside,
# `run(share, study, store)` for its parts, and the `noun` for a part.
run_on_workers <- function(work, numbers, store, workers) {
  if (is.null(store)) {
    store <- list(folder = tempfile("rarescore-chunks-", tempdir(check = TRUE)), label = raw())
    dir.create(store$folder)
    on.exit(unlink(store$folder, recursive = TRUE))
  }
  parts <- vector("list", length(numbers))
  fruitless <- 0
  if (!BiocParallel::bpisup(workers)) workers <- unstarted(workers)
  repeat {
    left <- which(lengths(parts) == 0)
    wanted <- max(BiocParallel::bpnworkers(workers), BiocParallel::bptasks(workers))
    count <- min(length(left), wanted)
    shares <- unname(split(numbers[left], ceiling(seq_along(left) * count / length(left))))
    round <- run_round(lapply(shares, work$share), work, store, workers)
    parts[match(round$numbers, numbers)] <- round$parts
    parts[left] <- kept_parts(parts[left], store, numbers[left])
    lost <- sum(lengths(parts) == 0)
    if (lost == 0) {
      return(parts)
    }
    fruitless <- if (lost < length(left)) 0 else fruitless + 1
    workers <- unstarted(workers)
    said <- paste("The back end said:", round$fault)
    undone <- count_of(lost, work$noun)
    if (fruitless == most_fruitless_rounds) {
      abort(sprintf("The workers keep failing, with %s left to do.", undone), said)
    }
    inform(sprintf("A worker was lost, so %s will be run again.", undone), said)
  }
}

# A socket or fork cluster that has lost a member can be neither used nor stopped. So rounds run on
# a copy, which leaves the caller's own object usable unless that was running already.
unstarted <- function(workers) {
  if (!is_s4(workers, "SnowParam")) {
    return(workers)
  }
  forget_cluster(unserialize(serialize(workers, NULL)))
}

# A back end is a reference object, so this changes it in place.
forget_cluster <- function(workers) {
  BiocParallel::bpbackend(workers) <- BiocParallel::bpbackend(BiocParallel::SnowParam(1))
  workers
}

# The `parts` that came back, their `numbers`, and the first `fault`. After a loss, a back end may
# return the results in other places than their jobs', and even those of an earlier call.
run_round <- function(jobs, work, store, workers) {
  was_up <- BiocParallel::bpisup(workers)
  results <- tryCatch(
    BiocParallel::bptry(BiocParallel::bplapply(
      jobs, work_on_share,
      run = work$run, study = work$study, store = store, BPPARAM = workers
    )),
    error = identity
  )
  if (inherits(results, "condition")) results <- list(results)
  failed <- vapply(results, inherits, NA, "condition")
  own <- Filter(function(result) is.list(result) && identical(result$store, store), results)
  if (!was_up && length(own) < length(jobs)) end_survivors(workers)
  for (result in own) if (!is.null(result$refusal)) abort(result$refusal)
  faults <- Filter(function(fault) !inherits(fault, "unevaluated_error"), results[failed])
  joined <- function(name) do.call(c, lapply(own, `[[`, name))
  list(
    numbers = joined("numbers"), parts = joined("parts") %||% list(),
    fault = c(lapply(faults, conditionMessage), "nothing")[[1]]
  )
}

# Socket workers end when their connections do. Forked ones are waited for, or the back end would
# take their results for those of its next jobs.
end_survivors <- function(workers) {
  if (is_s4(workers, "MulticoreParam")) {
    suppressWarnings(parallel::mccollect())
  } else if (is_s4(workers, "SnowParam")) {
    for (node in BiocParallel::bpbackend(workers)) try(close(node$con), silent = TRUE)
    # Or its finalizer would write to those connections, and print an error long after the scan.
    forget_cluster(workers)
  }
}

# Takes from the folder what did not come back, and puts in it what a worker could not.
kept_parts <- function(parts, store, numbers) {
  came <- lengths(parts) > 0
  for (index in which(came & !file.exists(chunk_path(store$folder, numbers)))) {
    write_chunk(store, numbers[index], parts[[index]])
  }
  replace(parts, !came, read_chunks(store, numbers[!came]))
}
