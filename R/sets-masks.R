# Masks, which select variants by their annotations.

as_masks <- function(masks) {
  if (is.null(masks)) {
    return(NULL)
  }
  if (is_string(masks) && is.null(names(masks)) && file.exists(masks)) {
    return(read_masks(masks))
  }
  check_masks(masks)
}

check_masks <- function(masks) {
  if (!is.list(masks) || !has_own_names(masks) || !all(vapply(masks, is.character, NA))) {
    refuse_argument(
      masks, "masks",
      "a list of character vectors, each with a name of its own, or the path of an existing file"
    )
  }
  masks
}

read_masks <- function(path) {
  layout <- "a name and its classes, joined by commas (regenie's masks)"
  rows <- read_fields(path, layout, 2, separators = " \t,")
  header <- "^(mask|name) (annotation|class|categor)"
  if (grepl(header, paste(rows$fields[1:2], collapse = " "), ignore.case = TRUE)) {
    rows <- without_first_line(rows)
  }
  check_lines(rows, !duplicated(field(rows, 1)), "repeats the name of a mask")
  classes <- fields_from(rows, 2)
  stats::setNames(split(classes$value, classes$row), field(rows, 1))
}

# A logical matrix of the sets' members by the masks. With no masks, one that holds everything.
bind_masks <- function(masks, annotation, source, sets) {
  if (is.null(masks)) {
    return(matrix(TRUE, nrow(source$members), 1, dimnames = list(NULL, NA_character_)))
  }
  inside <- in_masks(masks, annotation, source, sets)
  texts <- unique(member_annotations(annotation, source, sets)$text)
  classes <- unique(split_classes(texts)$fields)
  empty <- names(masks)[colSums(inside) == 0]
  unused <- setdiff(unlist(masks), c(texts, classes))
  known <- sprintf("The annotations are %s.", some_of(classes, 10))
  if (length(empty) > 0) {
    warn(sprintf("No variant has an annotation of the mask %s.", some_of(empty)), known)
  } else if (length(unused) > 0) {
    inform(sprintf("No variant has these classes of the masks: %s.", some_of(unused, 10)), known)
  }
  inside
}

split_classes <- function(texts) io_split_fields(texts, ",;&")

in_masks <- function(masks, annotation, source, sets) {
  found <- member_annotations(annotation, source, sets)
  texts <- unique(found$text)
  text <- match(found$text, texts)
  classes <- split_classes(texts)
  owner <- rep(seq_along(texts), classes$counts)
  do.call(cbind, lapply(masks, function(mask) {
    fits <- texts %in% mask | seq_along(texts) %in% owner[classes$fields %in% mask]
    tabulate(found$member[fits[text]], nrow(source$members)) > 0
  }))
}
