# Several traits in one scan. Inside, `null` is always a list of models: unnamed for a lone one.

as_nulls <- function(null) {
  if (inherits(null, "rv_nulls")) null <- as.list(null)
  if (!is.list(null) || is.object(null)) {
    return(list(check_null(null)))
  }
  if (!has_own_names(null)) {
    abort(
      "`null` must be a model from rv_null(), or a list of them with a name of its own for each.",
      "Write it as list(height = rv_null(...), diabetes = rv_null(...))."
    )
  }
  map_traits(null, function(index) check_null(null[[index]]))
}

# Calls `visit(index)` for each trait, and names the trait in whatever the package then says.
map_traits <- function(traits, visit) {
  if (is.null(names(traits))) {
    return(lapply(seq_along(traits), visit))
  }
  lapply(stats::setNames(seq_along(traits), names(traits)), function(index) {
    labelled <- function(condition) {
      text <- sub("\n$", "", conditionMessage(condition))
      sprintf("Trait %s: %s", some_of(names(traits)[index]), text)
    }
    withCallingHandlers(
      visit(index),
      rarescore_error = function(condition) abort(labelled(condition)),
      rarescore_warning = function(condition) {
        warn(labelled(condition))
        invokeRestart("muffleWarning")
      },
      rarescore_message = function(condition) {
        inform(labelled(condition))
        invokeRestart("muffleMessage")
      }
    )
  })
}

# scan_settings() for each model, all with one seed.
trait_settings <- function(nulls, tests, method, resamples, max_maf, seed, threads, components,
                           control) {
  seed <- as_seed(seed)
  once <- warning_once()
  map_traits(nulls, function(index) {
    once(scan_settings(
      nulls[[index]], tests, method, resamples, max_maf, seed, threads, components, control
    ))
  })
}

bind_traits <- function(results) {
  if (is.null(names(results))) {
    return(results[[1]])
  }
  trait <- rep(names(results), vapply(results, nrow, 0L))
  structure(plain_table(c(list(trait = trait), join_columns(results))), class = class(results[[1]]))
}
