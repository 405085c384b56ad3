# What a scan tells the user: its progress, and what it did with awkward variants.

# The bar is made on the engine's first call, which a quick test never reaches.
scan_progress <- function(total) {
  owner <- parent.frame()
  bar <- NULL
  before <- 0
  show <- function(finished) {
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar("Testing", total = total, .envir = owner)
    }
    cli::cli_progress_update(id = bar, set = before + finished, .envir = owner)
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

# Kept by site, so that a variant in several sets is counted once.
variant_notes <- function(n_sites) {
  status <- integer(n_sites)
  imputed <- integer(n_sites)
  zeroed <- integer(n_sites)
  list(
    add = function(sites, block) {
      status[sites] <<- block$status
      imputed[sites] <<- block$missing * (block$status == 0)
      zeroed[sites] <<- block$zeroed * (block$status != 2)
    },
    report = function(settings) {
      lines <- c(
        dropped_variant_lines(status, settings),
        changed_call_lines(sum(as.double(imputed)), sum(as.double(zeroed)), settings)
      )
      if (length(lines) > 0) inform(lines)
    }
  )
}

dropped_variant_lines <- function(status, settings) {
  counts <- tabulate(status, 3)
  if (sum(counts) == 0) {
    return(NULL)
  }
  reasons <- c(
    "with no carrier among the analysed samples",
    sprintf("with a frequency above `max_maf` = %s", format(max(settings$max_maf))),
    sprintf("missing in more than `max_missing` = %s of the samples", format(settings$max_missing))
  )
  parts <- paste(formatC(counts, big.mark = ",", format = "d"), reasons)[counts > 0]
  sprintf("Of %s, left out %s.", count_of(length(status), "variant"), paste(parts, collapse = "; "))
}

changed_call_lines <- function(imputed, zeroed, settings) {
  c(
    if (imputed > 0) {
      sprintf(
        "Took %s as the %s; see `impute` in rv_control().", count_of(imputed, "missing call"),
        if (settings$impute == "mean") "mean dosage" else "major homozygote"
      )
    },
    if (zeroed > 0) {
      sprintf(
        "Took %s below %s as 0; see `min_dosage` in rv_control().", count_of(zeroed, "dosage"),
        format(settings$min_dosage)
      )
    }
  )
}
