#' Define sets of variants
#'
#' Reads and checks the sets, usually genes, that a scan tests. A scan calls this function on
#' whatever it is given, so you need it only to look at the sets first.
#'
#' @section Tables:
#' A file has a header, is separated by tabs, commas, semicolons or spaces, and may be gzipped.
#' Columns are recognised by these names and a few like them, in any letter case:
#'
#' | Column | Names |
#' |---|---|
#' | the set | `set`, `gene`, `symbol`, `group`, `region`, `name` |
#' | a variant | `variant`, `snp`, `rsid`, `marker`, `id`; or `chrom`, `pos`, `ref` and `alt` |
#' | a region | `chrom`, `chr` or `chromosome`; `start` or `begin`; `end` or `stop` |
#'
#' A region counts from 1, includes both ends, and holds the variants whose position (POS) lies in
#' it. Rows with one name add up. Other columns are kept, and can serve as weights.
#'
#' @section Names of variants and chromosomes:
#' A variant is named by its ID in the genotypes or, failing that, as `chrom:pos:ref:alt`; the
#' alleles of a single-base variant may come in either order. A name that fits several variants
#' selects them all, with a warning. `chr3` matches `3`. `X`, `chrX` and PLINK's `23` match too,
#' unless the names show a species with a chromosome 23 of its own.
#'
#' @param x One of: a named list with a vector for each set, of variant names (character) or of
#'   column numbers of a genotype matrix (numeric); a data frame of regions, or of sets and
#'   variants; the path (one string) of a file with such a table; an `rv_sets` object.
#' @param ... Must be empty.
#' @return An object of class `rv_sets`: a list with `names` (the sets, in order of first
#'   appearance), `kind` (`"regions"`, `"variants"` or `"columns"`) and `table` (a data frame with
#'   a row for each entry as given).
#' @seealso [rv_genotypes()]
#' @examples
#' rv_sets(list(GENE1 = c("rs1", "rs2"), GENE2 = "1:5000:A:G"))
#'
#' exons <- data.frame(gene = "GENE1", chrom = "chr1", start = c(100, 900), end = c(250, 990))
#' rv_sets(exons)
#' @export
rv_sets <- function(x, ...) {
  check_dots_empty(...)
  if (inherits(x, "rv_sets")) {
    x
  } else if (is.data.frame(x)) {
    sets_from_table(as.data.frame(x), "the table of sets")
  } else if (is.list(x)) {
    sets_from_list(x)
  } else if (is_string(x) && nzchar(x)) {
    sets_from_file(x)
  } else {
    refuse_argument(x, "sets", "a named list, a data frame or the path of one file")
  }
}

#' Test every variant on its own
#'
#' Pass the result as `sets` to [rv_scan()]. Each variant is then a set, named by its ID, or else as
#' `chrom:pos:ref:alt` or by its column. For one variant every test is the score test, and
#' `"burden"` also gives its sign. Raise `max_maf` to take in common variants.
#'
#' @return An object of class `rv_sets`.
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' rv_scan(rv_example("exome.vcf.gz"), null, rv_single_variants(), "burden", seed = 1)
#' @export
rv_single_variants <- function() new_sets("single", NULL)

takes_all_sites <- function(sets) is.null(sets) || sets$kind == "single"

#' @export
print.rv_sets <- function(x, ...) {
  if (x$kind == "single") {
    cat("<rv_sets> Each variant on its own\n")
    return(invisible(x))
  }
  entry <- c(regions = "region", variants = "listed variant", columns = "listed column")[[x$kind]]
  cat(sprintf(
    "<rv_sets> %s from %s: %s\n",
    count_of(length(x$names), "set"), count_of(nrow(x$table), entry), some_of(x$names)
  ))
  invisible(x)
}

new_sets <- function(kind, table, names = unique(table$set)) {
  structure(list(kind = kind, names = names, table = table), class = "rv_sets")
}

sets_from_list <- function(x) {
  if (length(x) == 0 || is.null(names(x)) || anyNA(names(x)) || !all(nzchar(names(x)))) {
    abort(
      "A list of sets needs at least one set, and a name for each.",
      "Write it as list(GENE1 = c(\"rs1\", \"rs2\"), GENE2 = \"rs3\")."
    )
  }
  filled <- x[lengths(x) > 0]
  set <- rep(names(x), lengths(x))
  if (all(vapply(filled, function(each) is.character(each) || is.factor(each), NA))) {
    variant <- as.character(unlist(lapply(filled, as.character), use.names = FALSE))
    check_filled(variant, "variant", "the list of sets")
    new_sets("variants", plain_table(list(set = set, variant = variant)), unique(names(x)))
  } else if (all(vapply(filled, are_numbers, NA, 1, .Machine$integer.max, whole = TRUE))) {
    column <- as.integer(unlist(filled, use.names = FALSE))
    new_sets("columns", plain_table(list(set = set, column = column)), unique(names(x)))
  } else {
    abort(
      "The list of sets holds something other than variant names or column numbers, or both.",
      "Give every set as text, or every set as whole numbers from 1."
    )
  }
}

sets_from_file <- function(path) {
  if (grepl("[.]bed([.]gz)?$", path, ignore.case = TRUE)) {
    refuse_file(
      path, "is named as a BED file, whose starts count from 0",
      "Give a table with the header set, chrom, start, end, and add 1 to each start."
    )
  }
  text <- unlist(column_names[c("set", "variant", "chrom", "ref", "alt")], use.names = FALSE)
  table <- read_table_file(path, c(text, chartr("_", ".", text), chartr("_", " ", text)))
  sets_from_table(table, sprintf("the file \"%s\"", path))
}

# `origin` names the table in errors.
sets_from_table <- function(table, origin) {
  at <- find_columns(table)
  layout <- table_layout(table, at, origin)
  if (nrow(table) == 0) abort(sprintf("There are no rows in %s.", origin), "Give at least one set.")
  text <- function(kind) check_filled(as_id_text(table[[at[[kind]]]]), kind, origin)
  position <- function(kind) {
    as_positions(table[[at[[kind]]]], sprintf("The column `%s` of %s", kind, origin))
  }
  own <- c(list(set = text("set")), switch(layout,
    regions = list(chrom = text("chrom"), start = position("start"), end = position("end")),
    names = list(variant = text("variant")),
    alleles = list(variant = site_names(text("chrom"), position("pos"), text("ref"), text("alt")))
  ))
  if (layout == "regions") check_region_order(own, origin)
  extra <- as.list(table)[!seq_along(table) %in% at[names(own)] & !names(table) %in% names(own)]
  new_sets(if (layout == "regions") "regions" else "variants", plain_table(c(own, extra)))
}

table_layout <- function(table, at, origin) {
  has <- function(...) !anyNA(at[c("set", ...)])
  has_regions <- has("chrom", "start", "end")
  # Beside regions, a bare "id" is more likely the gene's than a variant's.
  if (has("variant") && !(has_regions && tolower(names(table)[at[["variant"]]]) == "id")) {
    "names"
  } else if (has("chrom", "pos", "ref", "alt")) {
    "alleles"
  } else if (has_regions) {
    "regions"
  } else {
    abort(
      sprintf("The columns of %s are not recognised: %s.", origin, some_of(names(table), 6)),
      "Name them set, chrom, start and end for regions, or set and variant for listed variants."
    )
  }
}

check_filled <- function(text, kind, origin) {
  empty <- which(is.na(text) | !nzchar(text))
  if (length(empty) > 0) {
    abort(
      sprintf("Entry %d of %s has no %s.", empty[1], origin, kind),
      "Fill it in, or remove the entry."
    )
  }
  text
}

check_region_order <- function(regions, origin) {
  reversed <- which(regions$start > regions$end)
  if (length(reversed) > 0) {
    abort(
      sprintf(
        "The region of %s in row %d of %s ends before it starts.",
        some_of(regions$set[reversed[1]]), reversed[1], origin
      ),
      "Give the lower position as the start, on either strand."
    )
  }
}
