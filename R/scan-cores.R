# Shares this machine's cores among traits.
#
# Part of each trait's work is in R, which threads cannot share. So on Linux, many traits go to
# forked processes with one thread each. Elsewhere a fork is not safe, and each trait gets all the
# threads.

can_fork <- function() Sys.info()[["sysname"]] == "Linux" && getOption("rarescore.fork", TRUE)

# Gives `scan(number, threads, show)` for each of the `numbers`. A process takes up to `batch` of
# them. `progress` has `show()` for the engine, and `advance()` for a count of finished numbers.
share_cores <- function(numbers, scan, threads, batch, progress) {
  parts <- vector("list", length(numbers))
  if (threads > 1 && length(numbers) >= 4 * threads && can_fork()) {
    parts <- scan_in_forks(numbers, scan, threads, batch, progress)
  }
  # What a lost or failed process left is done here, where any error reaches the user.
  for (place in which(lengths(parts) == 0)) {
    parts[[place]] <- scan(numbers[place], threads, progress$show)
    progress$advance(1)
  }
  parts
}

# The batches shrink towards the end, so that the processes finish together.
scan_in_forks <- function(numbers, scan, processes, batch, progress) {
  parts <- vector("list", length(numbers))
  waiting <- seq_along(numbers)
  running <- list()
  on.exit(end_forks(running))
  while (length(waiting) + length(running) > 0) {
    while (length(waiting) > 0 && length(running) < processes) {
      places <- utils::head(waiting, min(batch, ceiling(length(waiting) / (1.5 * processes))))
      waiting <- waiting[-seq_along(places)]
      job <- parallel::mcparallel(
        lapply(numbers[places], scan, 1, function(finished) NULL),
        mc.set.seed = FALSE
      )
      running[[as.character(job$pid)]] <- list(job = job, places = places)
    }
    jobs <- unname(lapply(running, `[[`, "job"))
    ended <- suppressWarnings(parallel::mccollect(jobs, wait = FALSE, timeout = 1))
    for (pid in names(ended)) {
      places <- running[[pid]]$places
      running[[pid]] <- NULL
      if (!is.list(ended[[pid]])) {
        return(parts)
      }
      parts[places] <- ended[[pid]]
      progress$advance(length(places))
    }
  }
  parts
}

end_forks <- function(running) {
  if (length(running) > 0) {
    tools::pskill(as.integer(names(running)), tools::SIGKILL)
    suppressWarnings(parallel::mccollect(unname(lapply(running, `[[`, "job"))))
  }
}
