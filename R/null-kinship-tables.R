# Tables of related pairs, as from KING, PLINK, GENESIS or UK Biobank. Columns' names are compared
# in lower case, without punctuation, and the first that fits is taken.

pair_id_names <- list(
  c("iid1", "iid2"), c("id1", "id2"), c("ida", "idb"), c("sample1", "sample2"),
  c("samplea", "sampleb"), c("indv1", "indv2")
)

# KING's .kin file has the pedigree's Phi beside the estimate.
pair_units <- c(
  kinship = "kinship", kin = "kinship", kinshipcoefficient = "kinship", relatednessphi = "kinship",
  pihat = "relationship", propibd = "relationship", relationship = "relationship",
  grm = "relationship", phi = "kinship", relatedness = NA, value = NA
)

# Columns that come with estimates from genotypes, and that are not the kinship itself.
estimate_names <- c("nsnp", "hethet", "ibs0", "naaaa", "ibd1seg", "ibd2seg", "z0", "k0", "dst")

plain_pair_names <- function(table) {
  gsub("[^a-z0-9]", "", tolower(sub("^X[.]", "", names(table))))
}

# The places of the columns: two `ids`, two `families` (or none) and the `value`.
pair_layout <- function(table, name) {
  names <- plain_pair_names(table)
  ids <- Find(Negate(anyNA), lapply(pair_id_names, match, names))
  families <- Find(Negate(anyNA), lapply(list(c("fid1", "fid2"), c("fid", "fid")), match, names))
  others <- setdiff(which(!names %in% c("rownames", "sid1", "sid2")), c(ids, families))
  layout <- if (is.null(ids)) {
    unnamed_pair_layout(names)
  } else {
    named <- stats::na.omit(match(names(pair_units), names))
    # A column `relationship` may hold words, such as "sibling".
    named <- named[order(!vapply(as.list(table)[named], is.numeric, NA))]
    list(ids = ids, families = families, value = c(named, if (length(others) == 1) others)[1])
  }
  if (!isTRUE(layout$value > 0) || names[layout$value] %in% c(estimate_names, "degree")) {
    abort(
      sprintf("%s does not have the columns of a table of pairs.", capitalised(name)),
      sprintf("It has %s.", some_of(names(table), 10)),
      "It needs `ID1`, `ID2` and either `kinship` or `relationship`.",
      "It may have `FID1` and `FID2`, and other columns.",
      if (length(names) > 5) "Give a square matrix as a matrix, with the IDs as its dimnames."
    )
  }
  layout
}

# By position, unless the names are those of phenotypes, or of a sparse matrix's row numbers.
unnamed_pair_layout <- function(names) {
  if (sum(names == "iid") == 1 || identical(names, c("i", "j", "x"))) {
    NULL
  } else if (length(names) == 3 && !any(names[1:2] %in% names(pair_units))) {
    list(ids = 1:2, value = 3)
  } else if (length(names) == 5 && all(grepl("^(fid|fam|v[13]$)", names[c(1, 3)]))) {
    list(ids = c(2, 4), families = c(1, 3), value = 5)
  }
}

# The `individuals` and `families` of the pairs' first members and then of their second, with the
# `value` of each pair and what is known of it.
pair_columns <- function(table, name, layout = pair_layout(table, name)) {
  names <- plain_pair_names(table)
  columns <- as.list(table)
  text <- function(places) {
    for (place in places) check_id_digits(columns[[place]], names(table)[place])
    if (length(places) > 0) enc2utf8(unlist(lapply(columns[places], as_id_text), use.names = FALSE))
  }
  individuals <- text(layout$ids)
  blank <- which(is.na(individuals) | !nzchar(individuals))
  if (length(blank) > 0) {
    rows <- sort(unique((blank - 1) %% nrow(table) + 1))
    abort(
      sprintf("%s has an empty ID in rows %s.", capitalised(name), some_of(rows)),
      "Give both IDs of every pair, or remove those rows."
    )
  }
  list(
    individuals = individuals, families = text(layout$families),
    value = kinship_numbers(columns[[layout$value]], name), column = names(table)[layout$value],
    unit = unname(pair_units[names[layout$value]]), is_estimate = any(names %in% estimate_names)
  )
}

kinship_numbers <- function(column, name) {
  if (is.numeric(column) && !anyNA(column)) {
    return(as.double(column))
  }
  if (is.factor(column)) column <- as.character(column)
  if (is.character(column)) column <- type_column(column, FALSE)$values
  if (length(column) > 0 && all(is.na(column))) {
    abort(sprintf("%s has only missing values.", capitalised(name)), "Check how it was written.")
  }
  numbers <- if (is.character(column)) as_number(column) else if (is.numeric(column)) column
  words <- if (!is.numeric(column)) column[!column %in% c(NA, missing_marks, "-nan")]
  words <- words[!is.character(words) | is.na(as_number(words))]
  if (length(words) > 0) {
    abort(
      sprintf("%s has %s where a number should be.", capitalised(name), some_of(unique(words))),
      "Give each pair's kinship coefficient or relationship as a plain number."
    )
  }
  as.double(numbers)
}

# One listing from the pair_columns() of one or more tables.
table_listing <- function(tables, name) {
  tables <- Filter(function(table) length(table$value) > 0, tables)
  each <- function(part) lapply(tables, `[[`, part)
  if (length(unique(each("unit"))) > 1 || length(unique(lengths(each("families")) > 0)) > 1) {
    abort(
      "The files of `kinship` differ in their kind of value, or in whether they have family IDs.",
      "Give together only the parts of one result, such as KING's .kin0 and .kin."
    )
  }
  rows <- lengths(each("value"))
  is_first <- rep(rep(c(TRUE, FALSE), length(rows)), rep(rows, each = 2))
  members <- list(IID = unlist(each("individuals")), FID = unlist(each("families")))
  members <- table_roster(Filter(length, members), "IID")
  roster <- distinct_entries(members)
  places <- match(members$ids, roster$ids)
  list(
    roster = roster, name = name, is_matrix = FALSE, first = places[is_first],
    second = places[!is_first], value = as.double(unlist(each("value"))),
    column = unlist(each("column"))[1], unit = c(unlist(each("unit")), NA)[1],
    is_estimate = any(unlist(each("is_estimate")))
  )
}

# The pair_columns() of a file, or NULL if it has a header and no pairs.
read_pair_file <- function(path) {
  name <- kinship_file_name(path)
  lines <- utils::head(opening_lines(path), layout_lines)
  lines <- lines[!is_filler(lines)]
  names_ids <- any(grepl("\\bI?ID1\\b.*\\bI?ID2\\b", lines, ignore.case = TRUE))
  if (names_ids && is_one_line(lines, path)) {
    return(NULL)
  }
  usual <- c("FID", "FID1", "FID2", unlist(pair_id_names))
  table <- if (names_ids || may_have_header(lines)) read_table_file(path, usual)
  # A first row that ends in Inf, or in digits other than ASCII's, has passed for a header.
  if (is.null(table) || !is.na(as_number(ascii_digits(names(table)[length(table)])))) {
    return(pair_columns(read_unheaded_pairs(path), name))
  }
  layout <- pair_layout(table, name)
  ids <- names(table)[c(layout$ids, layout$families)]
  # Only now is it known which columns must stay text.
  if (!all(tolower(ids) %in% tolower(usual))) {
    table <- suppressWarnings(suppressMessages(read_table_file(path, ids)))
  }
  pair_columns(table, name, layout)
}

is_one_line <- function(opening, path) {
  length(opening) == 1 && sum(!is_filler(read_text_lines(path))) == 1
}

# A row of pairs ends in a number, or in a mark for a missing one.
may_have_header <- function(lines) {
  rows <- utils::head(lines[!is_opening_remark(lines)], 10)
  last_cells <- gsub(".*[\t ,;]|\"", "", trimws(rows, whitespace = "[\t ,;]"))
  length(rows) == 0 || any(grepl("^[A-Za-z]", setdiff(last_cells, missing_marks)))
}

read_unheaded_pairs <- function(path) {
  table <- read_unheaded(path, as_text = TRUE)
  if (length(table) == 3 && table[[1]][1] == "0" && table[[2]][1] == "0") {
    refuse_file(
      path, "seems to hold row numbers, not IDs",
      "If it is from GCTA, end its name in .grm.sp, and keep its .grm.id beside it."
    )
  }
  if (!length(table) %in% c(3, 5)) {
    refuse_file(
      path, sprintf("has no header, and %s", count_of(length(table), "column")),
      c("Without a header, a table of pairs has two IDs and a value.", dense_grm_remedy)
    )
  }
  table
}
