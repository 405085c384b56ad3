# Small genotype files for tests. `g` is a matrix of ALT counts, samples by variants, with row
# names; `sites` is a data frame of chrom, pos, id, ref and alt. Each writer returns the path.

write_bed <- function(g, prefix, sites) {
  codes <- matrix(0, 4 * ceiling(nrow(g) / 4), ncol(g))
  codes[seq_len(nrow(g)), ] <- ifelse(is.na(g), 1, c(3, 2, 0)[g + 1])
  bytes <- colSums(matrix(codes, nrow = 4) * 4^(0:3))
  writeBin(as.raw(c(0x6c, 0x1b, 0x01, bytes)), paste0(prefix, ".bed"))
  writeLines(paste(0, rownames(g), 0, 0, 0, -9), paste0(prefix, ".fam"))
  id <- ifelse(is.na(sites$id), ".", sites$id)
  bim <- paste(sites$chrom, id, 0, as.integer(sites$pos), sites$alt, sites$ref, sep = "\t")
  writeLines(bim, paste0(prefix, ".bim"))
  paste0(prefix, ".bed")
}

# `g` may instead hold the text of each call. A path that ends in ".gz" is gzipped.
write_vcf <- function(g, path, sites, format = "GT") {
  calls <- g
  if (!is.character(g)) calls[] <- ifelse(is.na(g), "./.", c("0/0", "0/1", "1/1")[g + 1])
  columns <- c("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT")
  lines <- c(
    "##fileformat=VCFv4.2",
    sprintf("##contig=<ID=%s>", unique(sites$chrom)),
    "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
    "##FORMAT=<ID=DP,Number=1,Type=Integer,Description=\"Depth\">",
    paste(c(columns, rownames(g)), collapse = "\t"),
    paste(
      sites$chrom, as.integer(sites$pos), ifelse(is.na(sites$id), ".", sites$id), sites$ref,
      sites$alt, ".", "PASS", ".", format, apply(calls, 2, paste, collapse = "\t"),
      sep = "\t"
    )
  )
  connection <- if (endsWith(path, ".gz")) gzfile(path, "wb") else file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection)
  path
}

# A path in a folder that goes when the test ends.
local_path <- function(name, frame = parent.frame()) {
  file.path(withr::local_tempdir(.local_envir = frame), name)
}

drop_last_bytes <- function(path, count) {
  writeBin(readBin(path, "raw", file.size(path) - count), path)
  path
}

# Skips the test without the program.
run_program <- function(program, ...) {
  testthat::skip_if(!nzchar(Sys.which(program)), paste(program, "is not installed"))
  stopifnot(system2(program, shQuote(c(...)), stdout = FALSE, stderr = FALSE) == 0)
}

# Writes a VCF again beside itself, as `type` "z" (BGZF), "b" (BCF) or "u" (uncompressed BCF).
convert_vcf <- function(path, type) {
  converted <- paste0(path, ".", type)
  run_program("bcftools", "view", paste0("-O", type), "-o", converted, path)
  converted
}

# The same genotypes as a matrix, a PLINK fileset and a VCF.
each_format <- function(g, sites, frame = parent.frame()) {
  list(
    rv_genotypes(g, variants = sites), write_bed(g, local_path("g", frame), sites),
    write_vcf(g, local_path("g.vcf", frame), sites)
  )
}

# A file of exactly these bytes, gzipped if its name says so.
table_file <- function(text, name = "table.txt", frame = parent.frame()) {
  path <- local_path(name, frame)
  connection <- if (endsWith(name, ".gz")) gzfile(path, "wb") else file(path, "wb")
  writeBin(charToRaw(text), connection)
  close(connection)
  path
}
