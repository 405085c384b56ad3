# A progress bar that appears only after `patience` seconds, so that quick work does not pay for
# loading cli. It ends at `done()`, or when the function of `frame` returns.
#
# show(finished)     says how much of the current part is finished
# advance(finished)  ends a part of that size
late_progress <- function(title, total, patience, frame = parent.frame()) {
  force(frame)
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  before <- 0
  show <- function(finished) {
    if (proc.time()[["elapsed"]] - started >= patience) {
      bar <<- bar %||%
        cli::cli_progress_bar(title, total = total, auto_terminate = FALSE, .envir = frame)
      cli::cli_progress_update(id = bar, set = before + finished, .envir = frame)
    }
    invisible()
  }
  list(
    show = show,
    advance = function(finished) {
      before <<- before + finished
      if (before < total) show(0)
    },
    done = function() if (!is.null(bar)) cli::cli_progress_done(bar)
  )
}
