# What a loop over thousands of simulated data sets tells the user.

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

# NULL in place of one of the package's own errors, such as that a simulated trait is constant.
null_if_refused <- function(code) tryCatch(code, rarescore_error = function(condition) NULL)
