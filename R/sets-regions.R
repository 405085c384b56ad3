# Other tools' files that hold regions, as the table of an rv_sets object.

# `row` gives the line that each region came from. An empty region of a BED file, such as the place
# of an insertion, ends just before it starts.
checked_regions <- function(rows, row, set, chrom, start, end, from_zero = FALSE) {
  check_lines(rows, start <= end, "has a region that ends before it starts", row)
  plain_table(list(set = set, chrom = chrom, start = start + from_zero, end = end))
}

read_rvtests_sets <- function(path) {
  layout <- "a set and ranges like 1:100-200 (rvtests' sets)"
  rows <- read_fields(path, layout, 2, separators = " \t,")
  ranges <- fields_from(rows, 2)
  pattern <- "^(.+):([0-9]+)-([0-9]+)$"
  check_lines(rows, grepl(pattern, ranges$value, perl = TRUE), "has a faulty range", ranges$row)
  part <- function(group) sub(pattern, group, ranges$value, perl = TRUE)
  position <- function(group) field_positions(rows, part(group), ranges$row)
  set <- field(rows, 1)[ranges$row]
  checked_regions(rows, ranges$row, set, part("\\1"), position("\\2"), position("\\3"))
}

read_bed_regions <- function(path, exons) {
  layout <- "a chromosome, a start, an end and perhaps a name (BED); for exons, all 12 fields"
  rows <- read_fields(path, layout, if (exons) 12 else 3, tabs = TRUE)
  if (!is.na(layout_of(rows$fields[seq_len(rows$counts[1])]))) rows <- without_first_line(rows)
  chrom <- field(rows, 1)
  start <- field_positions(rows, field(rows, 2))
  end <- field_positions(rows, field(rows, 3))
  set <- field(rows, 4)
  unnamed <- which(set %in% c(NA, "."))
  set[unnamed] <- region_names(chrom[unnamed], start[unnamed] + 1L, end[unnamed])
  row <- seq_along(set)
  if (exons) {
    blocks <- paired_positions(rows, 11, 12)
    row <- blocks$row
    start <- start[row] + blocks$second
    end <- start + blocks$first
  }
  checked_regions(rows, row, set[row], chrom[row], start, end, from_zero = TRUE)
}

# Two fields of comma-joined numbers, with one of each for an exon.
paired_positions <- function(rows, first, second) {
  first <- comma_parts(field(rows, first))
  second <- comma_parts(field(rows, second))
  sizes <- function(parts) tabulate(parts$row, length(rows$counts))
  check_lines(rows, sizes(first) == sizes(second), "has exons without a start or an end")
  list(
    row = first$row, first = field_positions(rows, first$value, first$row),
    second = field_positions(rows, second$value, second$row)
  )
}

read_refflat <- function(path, exons) {
  rows <- read_fields(path, "the 11 fields of a transcript (refFlat)", 11, tabs = TRUE)
  parts <- if (exons) paired_positions(rows, 10, 11) else paired_positions(rows, 5, 6)
  row <- parts$row
  checked_regions(
    rows, row, field(rows, 1)[row], field(rows, 3)[row], parts$first, parts$second,
    from_zero = TRUE
  )
}

read_gtf <- function(path, exons) {
  rows <- read_fields(path, "9 fields between tabs, the last with a gene_id (GTF)", 9, 9, "\t")
  type <- field(rows, 3)
  row <- if (exons) which(type == "exon") else seq_along(type)
  if (length(row) == 0) refuse_file(path, "has no exons", "Leave out `exons = TRUE`.")
  attributes <- field(rows, 9)[row]
  id <- gtf_attribute(attributes, "gene_id")
  check_lines(rows, !is.na(id), "has no gene_id", row)
  # Some files name a gene only on its own line, and not on those of its exons.
  named <- c(which(type == "gene"), row[!duplicated(id)])
  name <- gtf_attribute(field(rows, 9)[named], "(?:gene_name|gene)")
  name <- name[match(id, gtf_attribute(field(rows, 9)[named], "gene_id"))]
  regions <- checked_regions(
    rows, row, ifelse(is.na(name), id, name), field(rows, 1)[row],
    field_positions(rows, field(rows, 4)[row], row), field_positions(rows, field(rows, 5)[row], row)
  )
  if (exons) {
    return(regions)
  }
  # Distant genes may share a name, and their span would take in all that lies between.
  locus <- paste(id, regions$chrom)
  first <- which(!duplicated(locus))
  locus <- match(locus, locus[first])
  spans <- set_spans(length(first), locus, regions$chrom, regions$start, regions$end)
  plain_table(c(list(set = regions$set[first]), spans))
}

gtf_attribute <- function(attributes, key) {
  found <- regexpr(sprintf("(?:^|; *)%s[ =]\"?([^\";]+)", key), attributes, perl = TRUE)
  start <- attr(found, "capture.start")[, 1]
  end <- start + attr(found, "capture.length")[, 1] - 1L
  replace(substring(attributes, start, end), found < 0, NA)
}
