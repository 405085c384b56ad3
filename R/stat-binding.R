# Ties a test to the variants of a scan.

# The test with all that it takes from the sets looked up: `values` holds vectors with an element
# for each of the sets' members.
bind_test <- function(test, source, sets, null, is_member = FALSE) {
  if (!is_member && is.null(test$margin_label)) warn_of_empty_masks(test, source, sets)
  if (identical(test$numbers$delta, numeric())) {
    test$numbers$delta <- 1 + (null$family == "gaussian")
  }
  weights <- bind_weights(test$weights, source, sets)
  has_labels <- !is.null(test$groups) && !is.numeric(test$groups)
  list(
    fixed = c(
      test[c("label", "statistic", "numbers", "alternative", "needs_matrix")],
      normal_trust(test, null$normal)
    ),
    weight_rule = if (!is.numeric(weights)) weights, max_maf = test$max_maf,
    group_cuts = if (is.numeric(test$groups)) test$groups,
    values = list(
      weights = if (is.numeric(weights)) weights,
      in_mask = if (!is.null(test$mask)) in_mask(test$mask, test$annotation, source, sets),
      groups = if (has_labels) group_numbers(test$groups, source, sets)
    ),
    members = lapply(test$members, bind_test, source, sets, null, is_member = TRUE)
  )
}

# What `auto` may take for granted in a test, given whether the residuals are `normal`.
normal_trust <- function(test, normal) {
  list(
    trusts_asymptotic = normal && "asymptotic" %in% test$methods,
    trusts_normal = normal && "perturbation" %in% test$methods
  )
}

# The `bound` forms of `tests`, for residuals that are `normal` or are not.
with_trust <- function(bound, tests, normal) {
  trust <- lapply(tests, normal_trust, normal)
  for (i in seq_along(bound)) {
    bound[[i]]$fixed[names(trust[[i]])] <- trust[[i]]
    bound[[i]]$members <- with_trust(bound[[i]]$members, tests[[i]]$members, normal)
  }
  bound
}

# For a test that is sent to a worker.
self_contained <- function(bound) {
  if (is.function(bound$weight_rule)) bound$weight_rule <- with_outside_values(bound$weight_rule)
  bound$members <- lapply(bound$members, self_contained)
  bound
}

# Workers get each mask as the variants in it. A formula would bring its whole environment along.
without_masks <- function(study) {
  for (index in seq_along(study$traits)) {
    tests <- study$traits[[index]]$settings$tests
    study$traits[[index]]$settings$tests <- lapply(tests, without_mask)
  }
  study
}

without_mask <- function(test) {
  test$mask <- NULL
  for (part in intersect(c("members", "margins"), names(test))) {
    test[[part]] <- lapply(test[[part]], without_mask)
  }
  test
}

slice_test <- function(bound, members) {
  bound$values <- lapply(bound$values, `[`, members)
  bound$members <- lapply(bound$members, slice_test, members)
  bound
}

# The test as the engine takes it, for a chunk's variants (see weigh_variants()).
engine_test <- function(bound, variants) {
  values <- lapply(bound$values, `[`, variants$member)
  weights <- values$weights %||% weigh_variants(bound$weight_rule, variants)
  if (!is.null(bound$max_maf)) weights <- weights * passes_cutoff(variants, bound$max_maf)
  if (!is.null(values$in_mask)) weights <- weights * values$in_mask
  members <- lapply(bound$members, engine_test, variants)
  if (length(members) > 0) {
    weights <- weights * (Reduce(`+`, lapply(members, function(x) x$by_variant$weights)) > 0)
  }
  by_variant <- list(weights = weights, maf = variants$minor)
  by_variant$groups <- if (is.null(bound$group_cuts)) {
    values$groups
  } else {
    rowSums(!outer(variants$filter_maf, bound$group_cuts, is_within))
  }
  c(bound$fixed, list(by_variant = by_variant, members = members))
}

# Many members of an omnibus share each mask.
warn_of_empty_masks <- function(test, source, sets) {
  masked <- Filter(function(member) !is.null(member$mask), test$members)
  if (length(masked) > 0) {
    masks <- do.call(c, unique(lapply(masked, `[[`, "mask")))
    bind_masks(masks, masked[[1]]$annotation, source, sets)
  }
  for (inner in unique(lapply(test$members, `[`, "members"))) {
    warn_of_empty_masks(inner, source, sets)
  }
}

# A variant with several labels takes the first in the alphabet, whatever the order of the rows.
group_numbers <- function(groups, source, sets) {
  pairs <- member_values(groups, "groups", source, sets)
  if (length(pairs$member) == 0 && nrow(source$members) > 0) {
    abort(
      "`groups` has no label for any variant of the sets.",
      "Check that it names the variants as the sets or the genotypes do."
    )
  }
  pairs$value <- as.character(pairs$value)
  pairs$value[pairs$value %in% c("", ".")] <- NA
  found <- first_values(take_rows(pairs, order(pairs$value, method = "radix")), source)
  report_groups(found, source)
  as.double(match(found$value, c(sort(unique(found$value), method = "radix"), NA)))
}

report_groups <- function(found, source) {
  bare <- which(is.na(found$value))
  if (length(bare) > 0) {
    warn(
      sprintf("`groups` has no label for %s.", describe_members(bare, source)),
      "They form one more group. Give them labels, or leave them out with a mask."
    )
  }
  if (length(found$torn) > 0) {
    warn(
      sprintf("`groups` has more than one label for %s.", describe_members(found$torn, source)),
      "Each takes the first in the alphabet. Give a variant one label wherever a set lists it."
    )
  }
}
