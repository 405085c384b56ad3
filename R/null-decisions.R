# What a fit found by searching or iterating, kept so that the same model is quickly built again.
#
# While it is fitted, a design has `decisions`: an environment of small, plain values. Given those
# of an earlier fit to the very same design, a fit repeats that one to the last bit.

new_decisions <- function(known = NULL) {
  list2env(c(known, list(is_repeat = !is.null(known))), parent = emptyenv())
}

stored_decisions <- function(decisions) {
  mget(sort(setdiff(names(decisions), "is_repeat"), method = "radix"), decisions)
}

# The value of `search`, which runs only if the decision of this `name` is still open.
decided <- function(design, name, search) {
  decisions <- design[["decisions"]]
  if (is.null(decisions)) {
    return(search)
  }
  if (!exists(name, decisions, inherits = FALSE)) assign(name, search, decisions)
  decisions[[name]]
}

# A repeated fit needs no checks: the first has made them.
is_repeat_fit <- function(design) isTRUE(design[["decisions"]]$is_repeat)
