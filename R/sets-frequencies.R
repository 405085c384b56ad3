# Frequency cut-offs, and frequencies from an outside reference.

# Cut-offs as numbers, with 0 for singletons. c("singleton", 0.01) has turned its numbers into text.
as_cutoffs <- function(max_maf, name = "max_maf", single = FALSE) {
  cutoffs <- max_maf
  if (is.character(max_maf) || is.list(max_maf) && all(lengths(max_maf) == 1)) {
    text <- unlist(max_maf, use.names = FALSE)
    cutoffs <- replace(as_number(text), text %in% c("singleton", "singletons"), 0)
  }
  if (!are_numbers(cutoffs, 0, 0.5, whole = FALSE) || single && length(cutoffs) > 1) {
    expected <- if (single) "one number" else "numbers"
    refuse_argument(max_maf, name, paste(expected, "from 0 to 0.5, or \"singleton\""))
  }
  unique(cutoffs)
}

# Dosages need not add up to a whole number, so a singleton's only round to 1.
singleton_copies <- 1.5

# For each variant of a block: `maf`, the counted allele's frequency for weights; `filter_maf`, the
# minor allele's for cut-offs; and whether it is a `singleton`.
block_frequencies <- function(block) {
  singleton <- pmin(block$mac, 2 * block$called - block$mac) < singleton_copies
  if (is.null(block$reference)) {
    return(
      list(maf = block$maf, filter_maf = pmin(block$maf, 1 - block$maf), singleton = singleton)
    )
  }
  outside <- block$reference
  # Many weights are infinite or 0 at a frequency of 0.
  usable <- which(outside > 0 & outside <= 0.5)
  list(
    maf = replace(block$maf, usable, ifelse(block$maf > 0.5, 1 - outside, outside)[usable]),
    filter_maf = ifelse(is.na(outside), pmin(block$maf, 1 - block$maf), outside),
    singleton = singleton & !outside %in% Inf
  )
}

passes_cutoff <- function(variants, cutoff) {
  if (cutoff == 0) variants$singleton else is_within(variants$filter_maf, cutoff)
}

# The frequency in the samples above which the readers may drop a variant.
reading_cutoff <- function(rule, has_reference, n_samples) {
  if (has_reference) {
    return(0.5)
  }
  # At worst all samples are haploid, and as many as are allowed have no call.
  singleton <- if (0 %in% rule$cutoffs) singleton_copies / (n_samples * (1 - rule$max_missing))
  min(0.5, max(rule$max_maf, singleton))
}

# Wraps a reader of `rows` of the sites, so that statuses follow all of `cutoffs`. `reference` is
# from reference_frequencies(). Sites that are `unwanted`, or too common there, are not even read.
filtered_reader <- function(read_each, cutoffs, reference, unwanted) {
  if (is.null(reference) && !0 %in% cutoffs && !any(unwanted)) {
    return(read_each)
  }
  if (!is.null(reference) && !0 %in% cutoffs) {
    unwanted <- unwanted | is_within(reference, max(cutoffs)) %in% FALSE
  }
  function(rows) {
    is_read <- !unwanted[rows]
    lapply(read_each(rows[is_read]), function(block) {
      block <- with_unread(block, is_read)
      block$reference <- reference[rows]
      passes <- lapply(cutoffs, passes_cutoff, variants = block_frequencies(block))
      block$status[!Reduce(`|`, passes) & block$status != 1 | !is_read] <- 2L
      block
    })
  }
}

with_unread <- function(block, is_read) {
  spread <- function(values) replace(vector(typeof(values), length(is_read)), is_read, values)
  by_variant <- setdiff(names(block), c("start", "sample", "dosage"))
  block[by_variant] <- lapply(block[by_variant], spread)
  block$start <- c(0L, cumsum(spread(diff(block$start))))
  block
}

# The `reference` of an rv_sets object: `variant`, its minor allele's frequency as `value`, and the
# rule `if_absent`. `x` is what the sets came from.
read_reference <- function(frequencies, field, if_absent, sets, x) {
  table <- if (is.data.frame(frequencies)) {
    read_variant_values(frequencies, "frequency", field)
  } else if (sets$kind == "variants" && frequencies %in% names(sets$table)) {
    distinct_values(sets$table$variant, sets$table[[frequencies]], "frequency", "the sets")
  } else if (file.exists(frequencies)) {
    read_reference_file(frequencies, field)
  } else if (is_string(x) && starts_as_vcf(first_lines(x))) {
    read_reference_file(x, frequencies)
  } else {
    abort(
      sprintf(
        "`frequencies` is \"%s\": neither a file nor a column of listed variants.", frequencies
      ),
      "For an INFO field, give the VCF as `frequencies` and the field as `frequency_field`."
    )
  }
  beyond <- table$value < 0 | table$value > 1
  if (nrow(table) == 0 || any(beyond)) {
    held <- if (any(beyond)) some_of(table$value[beyond]) else "no number"
    abort(sprintf("`frequencies` holds %s.", held), "Give shares from 0 to 1, not percentages.")
  }
  list(variant = table$variant, value = pmin(table$value, 1 - table$value), if_absent = if_absent)
}

read_reference_file <- function(path, field) {
  if (!starts_as_vcf(first_lines(path))) {
    return(read_variant_values(path, "frequency", field))
  }
  found <- read_info_values(path, if (is.null(field)) "AF" else field)
  distinct_values(found$variant, found$value, "frequency", sprintf("the file \"%s\"", path))
}

# For each site: NA to use the samples' frequency, and Inf to leave it out. NULL with no reference.
reference_frequencies <- function(reference, sites) {
  if (is.null(reference)) {
    return(NULL)
  }
  values <- reference$value[look_up_sites(reference$variant, sites)]
  absent <- is.na(values)
  if (any(absent)) {
    fate <- c(sample = "keep the samples' frequency", rare = "count as rare", drop = "are left out")
    say <- if (all(absent)) warn else inform
    say(
      sprintf(
        "No reference frequency for %s of %s (%s).", format(sum(absent), big.mark = ","),
        count_of(length(absent), "variant"), some_of(variant_labels(take_rows(sites, absent)))
      ),
      sprintf("They %s; see `if_absent` in rv_sets().", fate[[reference$if_absent]])
    )
  }
  replace(values, absent, c(sample = NA, rare = 0, drop = Inf)[[reference$if_absent]])
}
