# What a loop over traits, or over thousands of simulated data sets, tells the user.

# `quietly(code)` drops the messages of `code`, which describe data that the user never sees, and
# holds back its warnings. `report()` then gives each distinct warning once.
held_warnings <- function() {
  texts <- character()
  hold <- function(condition) {
    texts <<- union(texts, conditionMessage(condition))
    invokeRestart("muffleWarning")
  }
  list(
    quietly = function(code) withCallingHandlers(suppressMessages(code), warning = hold),
    report = function() for (text in texts) warn("In at least one simulated data set:", text)
  )
}

# Returns a wrapper for code that runs for each trait, but warns of things that all of them share.
warning_once <- function() {
  given <- character()
  function(code) {
    withCallingHandlers(code, rarescore_warning = function(condition) {
      if (conditionMessage(condition) %in% given) invokeRestart("muffleWarning")
      given <<- c(given, conditionMessage(condition))
    })
  }
}
