# The `data` of rv_null(): a data frame, or files joined by their IDs.

# `used` names the variables of the formula.
null_data <- function(data, id, used) {
  if (is.data.frame(data)) {
    return(as.data.frame(data))
  }
  if (is_s4(data, "SummarizedExperiment")) {
    return(experiment_phenotypes(data, id))
  }
  if (!is.vector(data, "character") || length(data) == 0 || anyNA(data)) {
    refuse_argument(data, "data", "a data frame or the paths of files")
  }
  tables <- lapply(data, function(path) {
    spell_as(read_phenotypes(path, id), c(id %||% "IID", used), path)
  })
  if (length(tables) == 1) tables[[1]] else join_tables(tables, data, id %||% "IID", used)
}

read_phenotypes <- function(path, id) {
  is_named <- function(pattern) grepl(sprintf("[.]%s([.]gz)?$", pattern), path, ignore.case = TRUE)
  table <- if (is_named("fam")) {
    read_fam_table(path)
  } else if (is_named("sample")) {
    read_oxford_table(path)
  } else {
    read_table_file(path, as.character(id))
  }
  if (is_named("(fam|psam)")) {
    # PLINK's own files leave no doubt about their codes for missing.
    numeric <- vapply(table, is.numeric, NA)
    table[numeric] <- lapply(table[numeric], function(x) replace(x, x %in% -9, NA))
    if (is.numeric(table[["SEX"]])) table$SEX[table$SEX %in% 0] <- NA
  }
  table
}

# The second line of a .sample file gives the columns' types.
read_oxford_table <- function(path) {
  ids <- read_sample_file(path)$ids
  lines <- chartr("\t", " ", read_text_lines(path))
  table <- finish_table(parse_lines(lines[-2], path, c("ID_1", "ID_2")), path)
  table$IID <- ids
  table
}

read_fam_table <- function(path) {
  lines <- chartr("\t", " ", read_text_lines(path))
  width <- length(split_cells(c(lines, "")[1], " "))
  if (width < 6) refuse_file(path, "lacks the six columns of a .fam file", "Check that it is one.")
  header <- paste(c("FID IID PAT MAT SEX", paste0("PHENO", seq_len(width - 5))), collapse = " ")
  finish_table(parse_lines(c(header, lines), path, c("PAT", "MAT")), path)
}

# Gives the `wanted` name to the one column that differs from it only in letter case.
spell_as <- function(table, wanted, path) {
  found <- vapply(setdiff(wanted, names(table)), function(name) {
    at <- which(tolower(names(table)) == tolower(name) & !names(table) %in% wanted)
    if (length(at) == 1) at else NA_integer_
  }, 0L)
  found <- found[!is.na(found) & !duplicated(found)]
  if (length(found) > 0) {
    inform(sprintf(
      "Took %s in the file \"%s\" for %s.",
      some_of(names(table)[found], 10), path, some_of(names(found), 10)
    ))
    names(table)[found] <- names(found)
  }
  table
}

# Keeps every sample of any table, so that those with gaps are counted as they are left out. Only
# the first table may have repeated measures.
join_tables <- function(tables, paths, id, used) {
  for (index in seq_along(tables)) check_joinable(tables[[index]], paths[index], id, index == 1)
  joined <- as.list(tables[[1]])
  for (index in seq_along(tables)[-1]) {
    table <- tables[[index]]
    sides <- sprintf("the rows of \"%s\"", paths[c(1, index)])
    check_id_overlap(unique(joined[[id]]), table[[id]], sides, "Give both files the same IDs.")
    ids <- c(joined[[id]], setdiff(table[[id]], joined[[id]]))
    joined <- replace(lapply(joined, `[`, seq_along(ids)), id, list(ids))
    added <- as.list(take_rows(table, match(ids, table[[id]])))
    shared <- setdiff(intersect(names(joined), names(added)), c(id, "FID"))
    for (name in if ("." %in% used) shared else intersect(shared, used)) {
      joined[[name]] <- merge_column(joined[[name]], added[[name]], name, ids, paths[index])
    }
    joined <- c(joined, added[!names(added) %in% names(joined)])
  }
  plain_table(joined)
}

check_joinable <- function(table, path, id, may_repeat) {
  if (!id %in% names(table)) {
    refuse_file(
      path, sprintf("has no column \"%s\" to be joined by", id),
      "Set `id` to a column of sample IDs that every file has."
    )
  }
  repeated <- unique(table[[id]][duplicated(table[[id]])])
  if (!may_repeat && length(repeated) > 0) {
    refuse_file(
      path, paste("has IDs that occur twice:", some_of(repeated)),
      "Keep one row for each sample. A file of repeated measures must come first."
    )
  }
}

merge_column <- function(held, added, name, ids, path) {
  differing <- which(held != added)
  if (length(differing) > 0) {
    refuse_file(
      path,
      sprintf("and an earlier one differ in `%s`, for %s", name, some_of(unique(ids[differing]))),
      "Keep that column in one file only, or rename it in one."
    )
  }
  replace(held, is.na(held), added[is.na(held)])
}

# The column names are the genotypes' sample IDs, so without `id` they are the IDs here too.
experiment_phenotypes <- function(x, id) {
  table <- as.data.frame(SummarizedExperiment::colData(x), optional = TRUE)
  if (is.null(id)) table$IID <- colnames(x)
  table
}
