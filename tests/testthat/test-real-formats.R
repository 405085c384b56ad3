# Each ALT allele's count, on the scale of 0 to 2 a sample, by another program's reading.

counts_by_bcftools <- function(path) {
  testthat::skip_if(!nzchar(Sys.which("bcftools")), "bcftools is not installed")
  query <- function(format) {
    arguments <- shQuote(c("query", "-f", paste0(format, "\\n"), path))
    suppressWarnings(system2("bcftools", arguments, stdout = TRUE, stderr = FALSE))
  }
  lines <- query("%ALT[\\t%GT]")
  has_calls <- is.null(attr(lines, "status")) && any(grepl("\t.*[0-9]", lines))
  if (!has_calls) lines <- query("%ALT[\\t%DS]")
  unlist(lapply(strsplit(lines, "\t"), function(fields) {
    if (!has_calls) {
      return(sum(suppressWarnings(as.numeric(fields[-1])), na.rm = TRUE))
    }
    calls <- table(fields[-1][!grepl(".", fields[-1], fixed = TRUE)])
    alleles <- strsplit(as.character(names(calls)), "[/|]")
    vapply(seq_along(strsplit(fields[1], ",")[[1]]), function(allele) {
      sum(calls * vapply(alleles, function(x) 2 * mean(x == allele), 0))
    }, 0)
  }))
}

counts_by_plink <- function(path, listing) {
  prefix <- sub("[.][a-z]+$", "", path)
  input <- switch(sub(".*[.]", "", path),
    bed = c("--bfile", prefix),
    pgen = c("--pfile", prefix, if (file.exists(paste0(prefix, ".pvar.zst"))) "vzs"),
    bgen = c("--bgen", path, "ref-first", if (!is.null(listing)) c("--sample", listing))
  )
  out <- local_path("counts")
  run_program("plink2", input, "--freq", "counts", "--nonfounders", "--memory", "640", "--out", out)
  counts <- utils::read.delim(paste0(out, ".acount"), colClasses = "character")$ALT_CTS
  as.numeric(unlist(strsplit(counts, ",")))
}

our_counts <- function(path, ...) {
  genotypes <- suppressMessages(rv_genotypes(path, filter = "any", ...))
  # Without sexes every sample is diploid, as in the other programs' counts.
  genotypes$male <- NULL
  read_input(genotypes, rule = reading_rule(allele = "coded"))$mac
}

format_files <- function(pattern) {
  list.files(shared_data("formats"), pattern, recursive = TRUE, full.names = TRUE)
}

test_that("other tools' PLINK and BGEN files give plink2's allele counts", {
  skip_if_not_installed("pgenlibr")
  paths <- format_files("[.](bed|pgen|bgen)$")
  expect_gt(length(paths), 10)
  for (path in paths) {
    header <- if (endsWith(path, "bgen")) io_bgen_samples(path)
    listing <- if (!is.null(header) && length(header$ids) == 0) {
      rows <- c("ID_1 ID_2 missing sex", "0 0 0 D", sprintf("0 S%d 0 NA", seq_len(header$count)))
      table_file(paste0(rows, "\n", collapse = ""))
    }
    # plink2 prints six digits, and keeps 14 bits of a dosage.
    expect_equal(
      our_counts(path, samples = listing), counts_by_plink(path, listing),
      tolerance = 1e-4, info = path
    )
  }
})

test_that("other tools' VCF files give bcftools' allele counts", {
  paths <- format_files("[.]vcf([.]b?gz)?$")
  expect_gt(length(paths), 50)
  for (path in paths) {
    ours <- tryCatch(our_counts(path), rarescore_error = conditionMessage)
    if (is.character(ours)) {
      # The specification's examples of a call of ALT where there is none, and of no GT in a header.
      expect_match(ours, "body_alt.vcf\" calls an allele that ALT|body_format.vcf\" has no GT")
    } else {
      expect_equal(ours, counts_by_bcftools(path), info = path)
    }
  }
})
