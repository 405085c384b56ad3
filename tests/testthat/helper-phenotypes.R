# Phenotypes for the tests of the null model's inputs.

lines_file <- function(lines, name, frame = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = frame), name)
  writeLines(lines, path)
  path
}

frame_file <- function(table, name = "table.txt", frame = parent.frame()) {
  lines_file(c(paste(names(table), collapse = " "), do.call(paste, table)), name, frame)
}

quiet_null <- function(...) suppressMessages(rv_null(...))

# Ten families whose members are all numbered 1 to 4, with a variant for each of the first samples.
numbered_families <- function() {
  withr::local_seed(1)
  data.frame(
    FID = paste0("F", rep(1:10, each = 4)), IID = as.character(1:4),
    y = round(stats::rnorm(40), 3), x = round(stats::rnorm(40), 3)
  )
}

pair_names <- function(people) paste(people$FID, people$IID, sep = "_")

# Genotypes of these people, as a fileset gives them: FID_IID only if the IIDs repeat.
family_genotypes <- function(people) {
  ids <- if (anyDuplicated(people$IID)) pair_names(people) else people$IID
  genotypes <- named_genotypes(ids)
  genotypes[c("families", "individuals")] <- list(people$FID, people$IID)
  genotypes
}

named_genotypes <- function(ids) {
  rv_genotypes(matrix(diag(length(ids))[, 1:3], ncol = 3, dimnames = list(ids, paste0("v", 1:3))))
}

# The trait that matching gives to each row of the genotypes.
paired_values <- function(null, genotypes) {
  matched <- suppressMessages(match_samples(null, genotypes))
  testthat::expect_identical(genotype_rows(matched$null, genotypes), matched$rows)
  replace(rep(NA_real_, genotypes$n_samples), matched$rows, matched$null$y)
}
