# The help pages' tables of measured sizes. roxygen2 calls these from the package's sources.

describe_sizes <- function() {
  sizes <- merge(catalog_statuses(), read_validation("sizes.csv"))
  sizes <- sizes[sizes$method %in% approximate_methods, ]
  cells <- tapply(seq_len(nrow(sizes)), sizes[c("test", "method")], function(rows) {
    size <- sizes$size[rows][match(c("binary", "quantitative"), sizes$trait[rows])]
    paste(ifelse(is.na(size), "-", sprintf("%.1f", size)), collapse = " / ")
  })
  cells <- cells[intersect(test_names(), rownames(cells)), approximate_methods]

  c(
    "@section The size of the approximations:",
    "The rate of rejection at the level 0.01, over that level, for a binary / a quantitative",
    sprintf("trait: 1 is right. Each is from %s null sets", with_commas(sizes$sets[1])),
    "of 12 variants with about 50 carriers, in 1,000 samples with two covariates and 20% cases or",
    "a normal trait, by `inst/validation/sizes.R`. At smaller levels, or with fewer carriers or",
    "cases, they are further off.",
    "", markdown_table("Test", replace(cells, is.na(cells), ""))
  )
}

describe_design_sizes <- function() {
  sizes <- read_validation("designs.csv")
  cells <- tapply(
    sprintf("%.2f", sizes$ratio), lapply(sizes[c("design", "test")], in_order), paste,
    collapse = " / "
  )
  c(
    "@section Measured size:",
    "The rate of rejection under `auto` at the levels 0.01 / 0.001, over the level:",
    sprintf("1 is right. Each is from %s null sets", with_commas(sizes$sets[1])),
    "in 2,000 samples, by `inst/validation/designs.R`.",
    "", markdown_table("Design", cells)
  )
}

describe_count_and_cox_sizes <- function() {
  sizes <- rbind(read_validation("cohort-cox-strata.csv"), read_validation("cohort-counts.csv"))
  sizes$row <- sprintf("%s: %s (%s)", sizes$design, sizes$setting, with_commas(sizes$sets))
  cells <- tapply(
    sprintf("%.2f", sizes$value), lapply(sizes[c("row", "test")], in_order), paste,
    collapse = " / "
  )
  c(
    "@section Measured size for counts and Cox strata:",
    "The rate at which `p_mid` is below 0.01 / 0.001 / 0.0001, over that level. The rows",
    "\"whole p-value\" are for `p_value`. Each set has 25 carriers of one ancestry among 4,000",
    "samples, and each trait has 1,000 sets. They share carriers, so an outlier brings many",
    "rejections, and a ratio at 0.001 or below can be out twofold by chance. Among 40,000 samples",
    "the sets are nearly independent. The scripts are `cohort-cox-strata.R` and `cohort-counts.R`,",
    "in `inst/validation`.",
    "", markdown_table("Design (null sets)", cells)
  )
}

describe_relatives_sizes <- function() {
  sizes <- read_validation("cohort-relatives.csv")
  spans <- stats::aggregate(value ~ measure + setting + design, sizes, function(values) {
    paste(sprintf("%.2f", range(values)), collapse = " to ")
  })
  rows <- in_order(paste0(sizes$design, ", ", sizes$setting))
  cells <- tapply(
    spans$value,
    list(factor(paste0(spans$design, ", ", spans$setting), levels(rows)), spans$measure),
    identity
  )[, unique(sizes$measure)]
  c(
    "@section Measured size among relatives:",
    "The rate at which `auto`'s mid-p-value is below the level, over that level: 1 is right. The",
    "ranges are over burden, SKAT, SKAT-O and aSPU. Each row has 100 traits of 6,000 people and",
    "100,000 null sets, whose variants are inherited and private to one of two ancestries. In half",
    "of the traits, siblings also share a home with a skewed effect, unknown to the model.",
    "At 1e-04 only ten rejections are expected, so chance alone gives 0.4 to 1.7. The script is",
    "`inst/validation/cohort-relatives.R`.",
    "", markdown_table("Trait and families", cells)
  )
}

read_validation <- function(name) utils::read.csv(file.path("inst", "validation", name))

markdown_table <- function(corner, cells) {
  rows <- rbind(c(corner, colnames(cells)), "---", cbind(rownames(cells), cells))
  paste0("| ", apply(rows, 1, paste, collapse = " | "), " |")
}
