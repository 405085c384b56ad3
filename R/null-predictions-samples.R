# Predictions that are given in R, and whose sample each prediction is.

# As read_predictions(), from a matrix or a data frame. There is no `roster` without IDs.
table_predictions <- function(table, design) {
  roster <- if (!is.null(rownames(table))) bare_roster(enc2utf8(rownames(table)))
  if (is.data.frame(table)) {
    table <- as.data.frame(table)
    is_id <- function(name) toupper(name) %in% c("IID", "FID_IID")
    id <- id_column(table, NULL) %||% Find(is_id, names(table))
    if (!is.null(id)) {
      check_id_digits(table[[id]], id)
      roster <- table_roster(table, id)
      table <- table[!names(table) %in% c(id, family_column(table, id))]
    } else if (.row_names_info(table) < 0) {
      roster <- NULL
    }
  }
  check_prediction_shape(table, roster, design)
  chroms <- predicted_chroms(colnames(table) %||% seq_len(ncol(table)), "columns of `predictions`")
  values <- lapply(seq_along(chroms), function(column) {
    check_prediction_column(table[, column], chroms[column])
    packed_prediction(unname(table[, column]))
  })
  list(roster = roster, values = stats::setNames(values, chroms))
}

check_prediction_shape <- function(table, roster, design) {
  if (min(dim(table)) == 0) abort("`predictions` has no samples or no chromosomes.")
  if (ncol(table) > nrow(table) && ncol(table) > 23 && nrow(table) < length(design$y) / 2) {
    abort("`predictions` seems to have its samples in columns.", "Give t() of it.")
  }
  if (is.null(colnames(table)) && !ncol(table) %in% 22:23) {
    abort(
      "The columns of `predictions` have no names.",
      "Name each by the chromosome that it leaves out."
    )
  }
  if (is.null(roster) && !is.null(design$ids)) {
    abort(
      "The data have sample IDs, but `predictions` has none to match them to.",
      "Give it the IDs as row names, or as a column IID."
    )
  }
}

check_prediction_column <- function(values, chrom) {
  fault <- if (all(is.na(values))) {
    "are all missing"
  } else if (!is.numeric(values)) {
    stray <- as.character(values[!is.na(values)])
    paste("are not numbers, such as", some_of(c(stray[!is_number(stray)], stray)[1]))
  } else if (any(is.infinite(values))) {
    "have infinite values"
  }
  if (!is.null(fault)) {
    abort(sprintf("The predictions for chromosome %s %s.", some_of(chrom), fault))
  }
}

# The chromosomes that `names` stand for. read.table() puts an X before a number.
predicted_chroms <- function(names, what) {
  chroms <- canonical_chroms(sub("^X(?=[0-9]+$)", "", names, perl = TRUE), human = FALSE)
  is_chrom <- grepl("^([1-9][0-9]*[A-Za-z]?|[IVX]+|[WYZ]|MT|N[CTW]_[0-9.]+)$", chroms)
  if (!all(is_chrom) && !identical(chroms, "0")) {
    abort(
      sprintf("These %s are not named by a chromosome: %s.", what, some_of(names[!is_chrom])),
      "Name each by the chromosome that it leaves out, such as 1, chr2 or X, and any IDs IID."
    )
  }
  if (anyDuplicated(chroms)) {
    repeated <- chroms[anyDuplicated(chroms)]
    abort(sprintf("Several %s are for chromosome %s.", what, some_of(repeated)))
  }
  chroms
}

predicted_sides <- c("the phenotypes", "the predictions")

# Each row's place among the `given` predictions, or NA for one that is left out.
predicted_places <- function(design, given) {
  find_places <- if (is.null(design$ids)) places_by_position else places_by_id
  place <- find_places(design, given)
  is_missing <- Reduce(function(any, values) any | is.na(values), given$values, FALSE)
  names <- design$ids %||% paste("row", design$rows)
  absent <- unique(names[is.na(place)])
  missing <- unique(names[is_missing[place] %in% TRUE])
  total <- max(row_people(design))
  left_out <- function(ids, reason) {
    if (length(ids) > 0) {
      sprintf(
        "Left out %s of %s %s, such as %s.", count_of(length(ids), "sample"), with_commas(total),
        reason, some_of(ids)
      )
    }
  }
  lines <- c(
    left_out(absent, "that the predictions lack"), left_out(missing, "with NA predictions")
  )
  lost <- length(absent) + length(missing)
  if (total - lost <= min(total, sum(!is_missing)) / 2) {
    abort(
      sprintf(
        "The predictions seem to be for other samples: they cover %s of the %s with phenotypes.",
        with_commas(total - lost), with_commas(total)
      ),
      lines, "If they are the right ones, keep only their samples in `data`."
    )
  }
  if (lost > total / 10) {
    warn(lines, "Check that the predictions were made for this trait and these samples.")
  } else if (lost > 0) {
    inform(lines)
  }
  replace(place, is_missing[place] %in% TRUE, NA)
}

refuse_file_without_ids <- function() {
  abort(
    "The data have no sample IDs, so they cannot be matched to a file of predictions.",
    "Set `id` to the column of IDs, or call that column IID."
  )
}

places_by_position <- function(design, given) {
  if (isTRUE(given$from_file)) refuse_file_without_ids()
  count <- length(given$values[[1]])
  if (count != design$data_rows) {
    abort(
      sprintf(
        "`predictions` has %s and the data have %s, so they cannot pair by position.",
        count_of(count, "row"), count_of(design$data_rows, "row")
      ),
      "Give both the same rows, or match them by ID."
    )
  }
  design$rows
}

places_by_id <- function(design, given) {
  own <- design$roster %||% bare_roster(unique(design$ids))
  own <- take_entries(own, own$ids %in% design$ids)
  theirs <- given$roster
  ids <- comparable_ids(own, theirs, predicted_sides)
  at <- match(ids[[1]], ids[[2]])
  may_be_joined <- is.null(theirs$families) && (isTRUE(given$from_file) || all(is.na(at)))
  if (anyNA(at) && may_be_joined && !uses_full_ids(own)) {
    ids <- better_by_individual(own, theirs$ids, sum(!is.na(at))) %||% ids
    at <- match(ids[[1]], ids[[2]])
  }
  twice <- intersect(ids[[2]][duplicated(ids[[2]])], ids[[1]])
  if (length(twice) > 0) {
    abort(sprintf("IDs occur twice in the predictions: %s.", some_of(twice)), "Keep one of each.")
  }
  check_id_overlap(
    ids[[1]], ids[[2]], predicted_sides,
    "Check that the predictions are for these samples. regenie names each sample FID_IID."
  )
  warn_of_other_families(own, theirs, at, predicted_sides)
  at[match(design$ids, own$ids)]
}

# As comparable_ids(), by the IIDs within names of the form FID_IID. NULL unless that pairs more
# samples than were `paired`. An IID may hold underscores too, so each is tried as the join, unless
# the FID is 0 or the IID itself. Two sides that both have families must agree in them.
better_by_individual <- function(own, joined, paired) {
  plain <- sub("^(?:(.+)_(?=\\1$)|0_)", "", joined, perl = TRUE)
  ends <- list(list(name = which(plain != joined), id = plain[plain != joined]))
  name <- if (!has_families(own)) which(plain == joined)
  rest <- joined[name]
  while (any(has_more <- grepl("_", rest, fixed = TRUE))) {
    name <- name[has_more]
    rest <- sub("^[^_]*_", "", rest[has_more])
    ends <- c(ends, list(list(name = name, id = rest)))
  }
  ends <- join_columns(ends)
  ends <- take_rows(ends, ends$id %in% own$ids)
  if (length(unique(ends$id)) <= paired) {
    return(if (paired == 0 && !has_families(own) && any(plain != joined)) list(own$ids, plain))
  }
  check_one_reading(ends, joined)
  list(own$ids, replace(plain, ends$name, ends$id))
}

check_one_reading <- function(ends, joined) {
  remedy <- "Give the data the column FID that regenie was given."
  shared <- ends$id[anyDuplicated(ends$id)]
  if (length(shared) > 0) {
    abort(
      sprintf(
        "The IID %s could be any of these samples of the predictions: %s.", some_of(shared),
        some_of(joined[ends$name[ends$id == shared]])
      ),
      remedy
    )
  }
  torn <- ends$name[anyDuplicated(ends$name)]
  if (length(torn) > 0) {
    abort(
      sprintf(
        "The sample %s of the predictions could have any of these IIDs: %s.", some_of(joined[torn]),
        some_of(ends$id[ends$name == torn])
      ),
      remedy
    )
  }
}
