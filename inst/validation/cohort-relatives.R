# The size of `auto` for every type of trait, in three kinds of family: see families.R.
#
#   Rscript inst/validation/cohort-relatives.R OUT.csv [TRAITS] [TYPE...]
#
# Each design has 100 traits unless TRAITS says otherwise, and each trait 1,000 null sets. The
# traits take turns at the kinds of likeness. Naming some types replaces only their rows of the
# table.

source("inst/validation/carrier-sets.R")
source("inst/validation/families.R")

arguments <- commandArgs(TRUE)
traits <- as.integer(c(arguments[-1], 100)[1])
types <- if (length(arguments) > 2) arguments[-(1:2)] else names(trait_makers)

relatives_sizes <- function(type, structure) {
  set.seed(match(type, names(trait_makers)) + 10 * match(structure, names(family_designs)))
  cohort <- family_cohort(family_designs[[structure]])
  scans <- lapply(seq_len(traits), function(trait) {
    people <- family_trait(cohort, type, likenesses[1 + trait %% length(likenesses)])
    rows <- scan_sets(
      inherited_sets(cohort, 1000), family_null(people, type, cohort$kinship),
      c("burden", "skat", "skato", "aspu"),
      seed = trait, control = rv_control(smallest_p = 1e-5, relative_error = 0.2)
    )
    rows[c("test", "p_mid")]
  })
  rows <- size_rows(type, structure, scans, "p_mid", c(0.01, 0.001, 1e-4))
  message(type, ", ", structure, ": ", toString(rows$value))
  stats::setNames(rows, replace(names(rows), 1, "design"))
}

designs <- expand.grid(structure = names(family_designs), type = types, stringsAsFactors = FALSE)
rows <- do.call(rbind, Map(relatives_sizes, designs$type, designs$structure))
kept <- if (file.exists(arguments[1])) utils::read.csv(arguments[1])
rows <- rbind(kept[!kept$design %in% types, ], rows)
write_flaws(list(rows[order(match(rows$design, names(trait_makers))), ]))
