# What a scan tells the user that it did with awkward variants.

# `notes` has an element for each chunk. A variant in several chunks is counted once.
report_variants <- function(notes, haploid, settings, genotypes, rows) {
  sites <- unlist(lapply(notes, `[[`, "sites"))
  by_site <- function(name) {
    replace(numeric(length(haploid)), sites, unlist(lapply(notes, `[[`, name)))
  }
  status <- by_site("status")
  lines <- c(
    dropped_variant_lines(status, settings),
    x_lines(sum(haploid & status == 0), genotypes, rows, settings),
    male_het_line(sum(by_site("male_hets"))),
    changed_call_lines(
      sum(by_site("missing")[status == 0]), sum(by_site("zeroed")[!status %in% c(2, 4)]), settings
    )
  )
  if (length(lines) > 0) inform(lines)
}

dropped_variant_lines <- function(status, settings) {
  counts <- tabulate(status, 4)
  if (sum(counts) == 0) {
    return(NULL)
  }
  reasons <- c(
    "with no carrier among the analysed samples",
    if (max(settings$max_maf) == 0) {
      "with more than one copy"
    } else {
      sprintf("with a frequency above `max_maf` = %s", format(max(settings$max_maf)))
    },
    sprintf("missing in more than `max_missing` = %s of the samples", format(settings$max_missing)),
    "that failed their FILTER (see `filter` in rv_genotypes())"
  )
  parts <- paste(with_commas(counts), reasons)[counts > 0]
  sprintf("Of %s, left out %s.", count_of(length(status), "variant"), paste(parts, collapse = "; "))
}

x_lines <- function(n_variants, genotypes, rows, settings) {
  if (n_variants == 0) {
    return(NULL)
  }
  male <- are_male(genotypes, rows)
  variants <- paste(count_of(n_variants, "variant"), "on X")
  c(
    if (any(male, na.rm = TRUE)) {
      sprintf(
        "Took %s as haploid, coded %s, at %s outside the pseudo-autosomal regions (`build` = %s).",
        count_of(sum(male, na.rm = TRUE), "male"), settings$male_coding, variants,
        some_of(genome_build(genotypes))
      )
    },
    if (anyNA(male)) {
      sprintf(
        "Took %s of unknown sex as diploid at %s; give `sex` to rv_genotypes().",
        count_of(sum(is.na(male)), "sample"), variants
      )
    }
  )
}

male_het_line <- function(count) {
  if (count > 0) {
    sprintf(
      "Took %s on X as missing. If that is many, check `sex`, `build` and that males are 0 or 2.",
      count_of(count, "heterozygous male call")
    )
  }
}

changed_call_lines <- function(imputed, zeroed, settings) {
  c(
    if (imputed > 0) {
      sprintf(
        "Took %s as the %s; see `impute` in rv_control().", count_of(imputed, "missing call"),
        if (settings$impute == "mean") "mean dosage" else "major homozygote"
      )
    },
    if (zeroed > 0) {
      sprintf(
        "Took %s below %s as 0; see `min_dosage` in rv_control().", count_of(zeroed, "dosage"),
        format(settings$min_dosage)
      )
    }
  )
}
