# All that `kinship` may be, reduced to the related pairs among the samples of a design.
#
# Each reader gives a listing, which has a `roster` of distinct people and a `name` for messages. It
# holds either a `dense` matrix, or entries: `first` and `second` (in the roster) and `value`.
# `is_matrix` says that everyone has a diagonal, and `has_both_orders` that each pair comes twice.
# A table's listing also has its `column`, the `unit` that this names (or NA), and `is_estimate`.

check_kinship_argument <- function(kinship) {
  is_matrix <- inherits(kinship, "Matrix") || is.matrix(kinship) && is.numeric(kinship)
  are_paths <- is.null(dim(kinship)) && are_filled_strings(kinship)
  if (!is.null(kinship) && !is_matrix && !is.data.frame(kinship) && !are_paths) {
    refuse_argument(
      kinship, "kinship", "a numeric matrix, a sparse matrix, a data frame of pairs or file paths"
    )
  }
  kinship
}

# People are numbered in the radix order of their `ids`, and `by_row` gives each row's. Each pair
# comes once, in order, with `first` below `second`. Its `value` and each person's `own` are
# relationships: 0.5 for siblings, and about 1 with oneself. The `divisor` made them so.
kinship_part <- function(kinship, ids, roster) {
  if (is.null(ids)) abort("`kinship` is matched by ID.", "Set `id` to the column of IDs.")
  people <- sort(unique(ids), method = "radix")
  listing <- kinship_listing(kinship)
  at <- match_kinship(listing, people, roster)
  pairs <- if (is.null(listing$dense)) {
    listed_pairs(listing, at, people)
  } else {
    dense_pairs(listing, at, people)
  }
  pairs <- as_relationships(pairs, listing, at, people)
  report_kinship(pairs, listing, at, people)
  kept <- c("first", "second", "value", "own", "divisor")
  c(list(by_row = data.table::chmatch(ids, people)), pairs[kept])
}

kinship_listing <- function(kinship) {
  if (is.character(kinship)) {
    read_kinship_files(kinship)
  } else if (!is.data.frame(kinship)) {
    matrix_listing(kinship)
  } else if (is_square_table(kinship)) {
    matrix_listing(as.matrix(kinship))
  } else {
    name <- "the kinship table"
    table_listing(list(pair_columns(kinship, name)), name)
  }
}

is_square_table <- function(table) {
  length(table) > 0 && length(table) == nrow(table) && identical(names(table), rownames(table)) &&
    all(vapply(table, is.numeric, NA))
}

matrix_listing <- function(kinship) {
  names <- rownames(kinship)
  if (is.null(names) || !identical(names, colnames(kinship)) || anyDuplicated(names)) {
    abort(
      "The kinship matrix must have the IDs, once each, as both its row and its column names.",
      if (anyDuplicated(names)) "Where families share IIDs, name the samples FID_IID."
    )
  }
  listing <- list(
    roster = bare_roster(enc2utf8(unname(names))), name = "the kinship matrix", is_matrix = TRUE,
    is_quiet = TRUE
  )
  if (is.matrix(kinship) || methods::is(kinship, "denseMatrix")) {
    return(c(listing, list(dense = as.matrix(kinship))))
  }
  columns <- methods::as(methods::as(kinship, "CsparseMatrix"), "generalMatrix")
  columns <- methods::as(columns, "dMatrix")
  c(listing, list(
    first = columns@i + 1L, second = rep(seq_along(names), diff(columns@p)), value = columns@x,
    has_both_orders = TRUE
  ))
}

kinship_sides <- c("the phenotypes", "the kinships")

# The place of each of the `people` in the listing's roster, or NA.
match_kinship <- function(listing, people, roster) {
  theirs <- listing$roster
  if (length(theirs$ids) == 0) {
    return(rep(NA_integer_, length(people)))
  }
  own <- roster %||% bare_roster(people)
  ids <- comparable_ids(own, theirs, kinship_sides)
  analysed <- data.table::chmatch(people, own$ids)
  at <- data.table::chmatch(ids[[1]][analysed], ids[[2]])
  if (anyNA(at)) {
    check_id_overlap(ids[[1]][analysed], ids[[2]], kinship_sides, paste0(
      "Set `id` to the column that holds the IDs of ", listing$name,
      if (!listing$is_matrix) ", or leave out `kinship` if no sample has a relative", "."
    ))
  }
  if (!is.null(own$families) && !identical(own, theirs)) {
    warn_of_other_families(take_entries(own, analysed), theirs, at, kinship_sides)
  }
  at
}
