# Tells the format of a file of sets from its first lines.

set_formats <- c(
  "table", "setid", "regenie", "annotations", "saige", "epacts", "rvtests", "bed", "refflat", "gtf",
  "vcf"
)

recognise_sets <- function(path) {
  lines <- first_lines(path)
  if (starts_as_vcf(lines)) {
    return("vcf")
  }
  entries <- lines[!is_remark(lines)]
  # The fields of a GTF file hold spaces, and prose that can read like a header.
  rows <- split_lines(entries, if (all_match(entries, "^([^\t]*\t){8}")) "\t" else " \t")
  marked <- if (length(entries) > 0) marked_format(rows)
  if (!is.null(marked)) {
    return(marked)
  }
  if (has_header(lines, function(names) !is.na(layout_of(names)))) {
    return(format_with_header(path, lines))
  }
  if (all(rows$counts < 2)) {
    return(unspaced_format(entries))
  }
  format <- placed_format(rows, path) %||% listed_format(rows)
  if (is.null(format)) refuse_format(path, "is in no format of sets that is recognised")
  format
}

# Unless it is a SetID file saved as CSV, the reader of tables says what is wrong.
unspaced_format <- function(lines) {
  cells <- split_lines(lines, ",;")
  is_setid <- length(lines) > 0 && all(cells$counts == 2 & look_like_variants(field(cells, 2)))
  if (is_setid) "setid" else "table"
}

refuse_format <- function(path, fault) {
  refuse_file(path, fault, c(
    "Give it a header (set, variant; or set, chrom, start, end), or `format` in rv_sets().",
    sprintf("The formats are %s.", some_of(set_formats, Inf))
  ))
}

# Only the shape of these lines matters, so keeping their ASCII serves UTF-16 and Latin-1 too.
first_lines <- function(path) {
  most_bytes <- 2^16
  connection <- gzfile(local_file(path), "rb")
  on.exit(close(connection))
  # A damaged file is reported by its reader.
  bytes <- tryCatch(
    suppressWarnings(readBin(connection, "raw", most_bytes)),
    error = function(condition) raw()
  )
  if (identical(bytes[1:2], bed_magic[1:2])) {
    refuse_file(
      path, "holds PLINK genotypes, not the regions of a BED file",
      "Give it as `genotypes`, and a file of genes or variants as `sets`."
    )
  }
  text <- rawToChar(bytes[bytes > 0 & bytes < 128])
  lines <- strsplit(chartr("\r", "\n", text), "\n", fixed = TRUE)[[1]]
  if (length(bytes) == most_bytes) lines <- without_cut_end(lines)
  utils::head(lines[grepl("[^[:space:]]", lines)], 200)
}

without_cut_end <- function(lines) {
  whole <- utils::head(lines, -1)
  if (all(is_remark(whole))) sub("[ \t,][^ \t,]*$", "", lines, perl = TRUE) else whole
}

starts_as_vcf <- function(lines) grepl("^(##fileformat=VCF|BCF\002)", lines[1])

# Whether a line near the top, perhaps below a title, has names that satisfy `fits`.
has_header <- function(lines, fits) {
  lines <- utils::head(lines[!startsWith(lines, "##")], 10)
  is_header <- function(separators) {
    rows <- io_split_fields(sub("^#", "", lines), separators)
    fields <- split(rows$fields, factor(rep(seq_along(lines), rows$counts), seq_along(lines)))
    # "#gene" starts a header; "# gene" may start prose, unless it is as wide as the line below.
    could_be <- !startsWith(lines, "# ") | rows$counts == c(rows$counts[-1], 0)
    any(vapply(fields[could_be], function(names) fits(utils::head(names, 1000)), NA))
  }
  is_header("\t,;") || is_header(" \t")
}

is_named_bed <- function(path) grepl("[.]bed([.]b?gz)?$", path, ignore.case = TRUE)

format_with_header <- function(path, lines) {
  if (!is_named_bed(path)) {
    return("table")
  }
  if (!is_remark(lines[1])) {
    refuse_file(
      path, "is named as a BED file, whose starts count from 0, but has the header of a table",
      "Give rv_sets() `format = \"bed\"` if its starts count from 0, or \"table\" if from 1."
    )
  }
  "bed"
}

all_match <- function(text, pattern) all(grepl(pattern, text, perl = TRUE, useBytes = TRUE))

are_whole <- function(rows, places) {
  # R writes 100000 as 1e+05.
  all_match(unlist(lapply(places, field, rows = rows)), "^[0-9]+(\\.?\\d*e\\+\\d+)?$")
}

# Formats that a keyword, a strand or a range gives away.
marked_format <- function(rows) {
  is_strand <- function(place) all(field(rows, place) %in% c("+", "-", ".", "?"))
  fits <- c(
    saige = "var" %in% field(rows, 2) && field(rows, 2)[1] %in% saige_keys,
    refflat = is_strand(4) && are_whole(rows, 5:9),
    gtf = is_strand(7) && are_whole(rows, 4:5) && !are_whole(rows, 2),
    rvtests = all_match(field(rows, 2), "^[^:,]+:[0-9]+-[0-9]+(,|$)")
  )
  if (any(fits)) names(which(fits))[1]
}

# BED and regenie's set list can both be a word, two numbers and a word.
placed_format <- function(rows, path) {
  if (!are_whole(rows, 3)) {
    return(NULL)
  }
  may_be_bed <- are_whole(rows, 2)
  may_be_list <- all(rows$counts >= 4) && (are_chroms(rows, 2) || !may_be_bed)
  if (may_be_list && !(may_be_bed && is_named_bed(path))) {
    list_or_bed(rows, path, may_be_bed)
  } else if (may_be_bed) {
    "bed"
  }
}

are_chroms <- function(rows, place) {
  all_match(field(rows, place), "(?i)^(chr.+|\\d\\d?|X|Y|XY|MT?)$")
}

list_or_bed <- function(rows, path, may_be_bed) {
  if (may_be_bed && are_chroms(rows, 1)) {
    if (any(grepl(",", field(rows, 4), fixed = TRUE))) {
      refuse_format(path, "could be a BED file or regenie's set list")
    }
    return("bed")
  }
  if (are_whole(rows, 4)) refuse_format(path, "could hold regions or regenie's set list")
  "regenie"
}

# Formats that hold only names.
listed_format <- function(rows) {
  if (starts_with_names(rows)) {
    "table"
  } else if (all(rows$counts == 2)) {
    if (all_match(field(rows, 2), "_.+/")) "epacts" else "setid"
  } else if (lists_variants(rows)) {
    "epacts"
  } else if (lists_annotations(rows)) {
    "annotations"
  }
}

# A header whose names are not all known: variants have digits in their names, and columns seldom.
starts_with_names <- function(rows) {
  first <- rows$fields[seq_len(rows$counts[1])]
  has_digit <- function(text) any(grepl("[0-9]", text))
  known <- !is.na(find_column_names(first))
  if (any(known[names(known) != "set"])) {
    return(TRUE)
  }
  !has_digit(first) && (any(known) || has_digit(field(rows, 2)[-1]))
}

look_like_variants <- function(text) grepl("^rs[0-9]+$", text) | !is.na(parse_site_names(text)$pos)

lists_variants <- function(rows) {
  listed <- fields_from(rows, 2)$value
  is_ragged <- length(unique(rows$counts)) > 1 && !anyDuplicated(field(rows, 1))
  all(look_like_variants(listed)) || is_ragged && all_match(listed, "[0-9]")
}

lists_annotations <- function(rows) {
  rest <- fields_from(rows, 2)$value
  (all(rows$counts == 3) || all(rows$counts == 4)) && !any(look_like_variants(rest)) &&
    !all_match(field(rows, rows$counts[1]), "^[-+.0-9e]+$")
}
