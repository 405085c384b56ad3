# Samples that are told apart by their family ID and their individual ID together.
#
# A roster lists samples by their `individuals`, their `families` (or NULL) and their `ids`. The
# `ids` are the individuals, or FID_IID for everyone if two families share an individual ID.

# The column of family IDs that goes with the column `id`, or NULL. PLINK 2 writes #FID, which
# read.table() turns into X.FID.
family_column <- function(data, id) {
  plain <- function(names) toupper(sub("^(#|X[.])", "", names))
  wanted <- c(IID = "FID", ID_2 = "ID_1")[plain(id)]
  found <- names(data)[plain(names(data)) %in% wanted]
  if (length(found) > 0) c(intersect(wanted, found), found)[1]
}

# A roster with an entry for each row of `data`.
table_roster <- function(data, id) {
  individuals <- enc2utf8(as_id_text(data[[id]]))
  column <- family_column(data, id)
  families <- if (!is.null(column)) enc2utf8(as_id_text(data[[column]]))
  roster <- list(ids = individuals, families = families, individuals = individuals)
  if (is.null(families) || !anyDuplicated(individuals)) {
    return(roster)
  }
  known <- !families %in% c(NA, "", "NA")
  if (length(repeated_individuals(take_entries(roster, known))) > 0) roster$ids <- full_ids(roster)
  check_full_ids(roster)
  roster
}

genotype_roster <- function(genotypes) {
  list(
    ids = genotypes$samples, families = genotypes[["families"]],
    individuals = genotypes[["individuals"]] %||% genotypes$samples
  )
}

bare_roster <- function(ids) list(ids = ids, families = NULL, individuals = ids)

take_entries <- function(roster, entries) lapply(roster, `[`, entries)

distinct_entries <- function(roster) take_entries(roster, !duplicated(roster$ids))

full_ids <- function(roster) paste(roster$families, roster$individuals, sep = "_")

uses_full_ids <- function(roster) !identical(roster$ids, roster$individuals)

repeated_individuals <- function(roster) {
  first <- match(roster$individuals, roster$individuals)
  unique(roster$individuals[which(roster$families != roster$families[first])])
}

# A_B with C, and A with B_C.
check_full_ids <- function(roster) {
  first <- match(roster$ids, roster$ids)
  clashing <- roster$ids[which(roster$individuals != roster$individuals[first])]
  if (length(clashing) > 0) {
    abort(
      sprintf("Different samples have the same FID_IID: %s.", some_of(unique(clashing))),
      "Rename one of each pair."
    )
  }
}

report_full_ids <- function(roster) {
  if (uses_full_ids(roster)) {
    inform(sprintf(
      "Several families use the same IID (%s), so the samples' IDs are FID_IID, such as %s.",
      some_of(repeated_individuals(roster)), some_of(roster$ids[1])
    ))
  }
}

no_family <- c(NA, "", "NA", "0", ".")

# Programs that need an FID fill it with 0, with the IID, or with one word for a whole study.
has_families <- function(roster) {
  families <- roster$families
  is_one_word <- length(families) > 20 && isTRUE(all(families == families[1]))
  !is_one_word && any(!families %in% no_family & families != roster$individuals)
}

# The names under which two rosters of distinct samples are compared, as a list of two. `sides`
# names the rosters, in the plural.
comparable_ids <- function(left, right, sides) {
  rosters <- list(left, right)
  ids <- list(left$ids, right$ids)
  is_full <- vapply(rosters, uses_full_ids, NA)
  if (all(is_full)) {
    return(ids)
  }
  for (side in which(!is_full)) {
    ids[[side]] <- best_ids(rosters[[side]], ids[[3 - side]], is_full[3 - side])
  }
  if (any(is_full) && !has_families(rosters[[which(!is_full)]]) && !any(ids[[1]] %in% ids[[2]])) {
    full <- which(is_full)
    ids[[full]] <- unshared_ids(rosters[[full]], ids[[3 - full]], sides[c(full, 3 - full)])
  }
  ids
}

# A roster's FID_IID where more of those are among the `others`, or else its own IDs.
best_ids <- function(roster, others, others_are_full) {
  if (is.null(roster$families) || !any(grepl("_", others, fixed = TRUE, useBytes = TRUE))) {
    return(roster$ids)
  }
  full <- full_ids(roster)
  gain <- sum(full %in% others) - sum(roster$ids %in% others)
  if (gain > 0 || gain == 0 && others_are_full && has_families(roster)) full else roster$ids
}

# Against `others` that have no families, an IID will do unless several families use it.
unshared_ids <- function(roster, others, sides) {
  shared <- repeated_individuals(roster)
  if (any(others %in% shared)) {
    abort(
      sprintf(
        "Several families in %s use the same IID: %s.", sides[1], some_of(intersect(others, shared))
      ),
      sprintf("%s have no family IDs to tell them apart.", capitalised(sides[2])),
      sprintf("Give them FIDs, or IDs of the form FID_IID, such as %s.", some_of(roster$ids[1]))
    )
  }
  ifelse(roster$individuals %in% shared, roster$ids, roster$individuals)
}

# `at` is the place in `right` of each sample of `left`, or NA.
warn_of_other_families <- function(left, right, at, sides) {
  theirs <- right$families[at]
  differing <- which(left$families != theirs)
  is_blank <- left$families[differing] %in% no_family | theirs[differing] %in% no_family
  differing <- differing[!is_blank]
  if (length(differing) > 0 && has_families(left) && has_families(right)) {
    first <- differing[1]
    warn(
      sprintf(
        "%s and %s give different family IDs to %s: %s has the FIDs %s and %s.",
        capitalised(sides[1]), sides[2], count_of(length(differing), "sample"),
        some_of(left$individuals[first]), some_of(left$families[first]), some_of(theirs[first])
      ),
      "They are matched by IID. If they are different people, give them IDs of their own."
    )
  }
}
