# Runs lintr for tools/lint. lintr finds the package's own functions in the installed rarescore.
cores <- as.integer(commandArgs(trailingOnly = TRUE))

assigned_names <- function(file) {
  is_assignment <- function(code) {
    is.call(code) && identical(code[[1]], quote(`<-`)) && is.name(code[[2]])
  }
  # lintr itself reports a file that does not parse.
  code <- tryCatch(as.list(parse(file)), error = function(error) list())
  vapply(Filter(is_assignment, code), function(line) as.character(line[[2]]), "")
}

# What a file may use without defining it: a test has testthat and the helpers, a script has the
# scripts beside it, which it may source, and a vignette has what the papers' vignettes source.
visible_names <- function(file) {
  folder <- dirname(file)
  if (folder == "R") {
    return(character())
  }
  if (folder == "vignettes") {
    shared <- file.path("inst", "papers", c("jobs.R", "report.R"))
    return(c(unlist(lapply(shared, assigned_names)), getNamespaceExports("ggplot2")))
  }
  is_test <- startsWith(file, "tests/")
  pattern <- if (is_test) "^(helper|setup).*\\.R$" else "\\.R$"
  neighbours <- list.files(folder, pattern, full.names = TRUE)
  c(unlist(lapply(neighbours, assigned_names)), if (is_test) getNamespaceExports("testthat"))
}

lint_file <- function(file) {
  stubs <- attach(NULL, name = "stubs")
  on.exit(detach("stubs"))
  for (name in visible_names(file)) assign(name, function(...) NULL, envir = stubs)
  lints <- as.data.frame(lintr::lint(file))
  sprintf(
    "%s:%d:%d: [%s] %s", file, lints$line_number, lints$column_number, lints$linter, lints$message
  )
}

invisible(lapply(c("lintr", "rarescore"), loadNamespace))
folders <- c("R", "tests", "tools", "inst", "vignettes")
files <- list.files(folders, "\\.(R|Rmd)$", recursive = TRUE, full.names = TRUE)
findings <- as.character(unlist(parallel::mclapply(files, lint_file, mc.cores = cores)))
# A second definition would silently replace the first.
defined <- unlist(lapply(files[dirname(files) == "R"], assigned_names))
findings <- c(findings, sprintf("R/ defines %s twice.", defined[duplicated(defined)]))
writeLines(findings)
quit(status = as.integer(length(findings) > 0))
