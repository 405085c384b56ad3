# The size of `auto` with imperfect polygenic predictions, and how far asymptotic p-values lie from
# those with each chromosome's offset given by hand. It takes five minutes.
# Rscript inst/validation/cohort-predictions.R inst/validation/cohort-predictions.csv

source("inst/validation/carrier-sets.R")
samples <- 4000
traits <- 40
chroms <- c("1", "2")
founders <- c(1, 1, 2, 3, 8)
tests <- c("burden", "skat", "skato", "aspu")
ids <- sprintf("S%04d", seq_len(samples))
is_minority <- seq_len(samples) > 0.8 * samples
sibling <- seq_len(samples) + c(1, -1)
siblings <- data.frame(ID1 = ids[c(TRUE, FALSE)], ID2 = ids[c(FALSE, TRUE)], kinship = 0.25)

heritable <- function(variance, related) {
  shared <- if (related) rep(stats::rnorm(samples / 2), each = 2) else stats::rnorm(samples)
  sqrt(variance / 2) * (shared + stats::rnorm(samples))
}

# Half of the sets are private to the minority. A sibling shares a variant half of the time.
null_genotypes <- function(set_chrom, related) {
  halves <- lapply(list(is_minority, !is_minority), function(odds) {
    carrier_sets(length(set_chrom) / 2, founders, odds)$g
  })
  calls <- Matrix::summary(do.call(cbind, halves))
  shares <- related & stats::runif(nrow(calls)) < 0.5
  set <- rep(sample(length(set_chrom)), each = length(founders))
  sites <- data.frame(chrom = set_chrom[set], pos = seq_along(set), ref = "A", alt = "G")
  sites$id <- paste0("v", sites$pos)
  g <- Matrix::sparseMatrix(
    c(calls$i, sibling[calls$i[shares]]), c(calls$j, calls$j[shares]),
    dims = c(samples, length(set)), dimnames = list(ids, sites$id)
  )
  sets <- split(sites$id, sprintf("G%04d", set))
  list(g = rv_genotypes(1 * g, variants = sites), sets = sets, chrom = set_chrom)
}

# Genes explain 60% of the liability. A prediction is half noise, has no part of the ancestries'
# difference, and is from 0.7 to 1.4 times as large as it should be.
null_cohort <- function(related) {
  parts <- replicate(length(chroms), heritable(0.6 / length(chroms), related))
  known <- (parts + replicate(length(chroms), heritable(0.6 / length(chroms), related))) / 2
  loco <- (rowSums(known) - known) * stats::runif(1, 0.7, 1.4)
  dimnames(loco) <- list(ids, chroms)
  people <- data.frame(IID = ids, x = stats::rnorm(samples), minority = is_minority)
  people$fixed <- 0.4 * people$x + 0.3 * is_minority
  people$own <- rowSums(parts) + stats::rnorm(samples, sd = sqrt(0.4))
  list(people = people, loco = loco)
}

# A trait adds its columns to the people. `scale` brings a liability to its predictions' units. None
# is from the model that is fitted: the binary is a probit, and the hazards are not proportional.
kinds <- list(
  "binary, 5% cases" = list(scale = 2, formula = y ~ x + minority, make = function(people) {
    liability <- people$fixed + people$own
    cbind(people, y = as.integer(liability > stats::quantile(liability, 0.95)))
  }),
  "quantitative, two variances" = list(
    scale = 1, formula = y ~ x + minority, make = function(people) {
      cbind(people, y = 170 + 8 * (people$fixed + people$own * ifelse(is_minority, 1.4, 1)))
    }
  ),
  "onset, 15% events" = list(
    scale = 1.6, formula = Surv(time, event) ~ x + minority, make = function(people) {
      onset <- exp(-people$fixed - people$own)
      end <- stats::runif(samples, 0.5, 1)
      end <- end * stats::quantile(onset / end, 0.15)
      cbind(people, time = pmin(onset, end), event = onset < end)
    }
  )
)

# The largest difference in log p between a scan with `null` and scans with offsets in the formula.
gap_from_hand <- function(study, null, fit, formula, people, loco) {
  if (null$family == "gaussian") loco <- loco * stats::sigma(stats::lm(formula, people))
  first <- which(sequence(table(study$chrom)) <= 100)
  log_p <- function(null, sets) {
    some <- list(g = study$g, sets = study$sets[sets])
    log(scan_sets(some, null, tests[1:3], method = "asymptotic")$p_value)
  }
  by_hand <- lapply(chroms, function(chrom) {
    people$left_out <- loco[, chrom]
    own <- fit(stats::update(formula, ~ . + offset(left_out)), people)
    log_p(own, first[study$chrom[first] == chrom])
  })
  max(abs(log_p(null, first) - unlist(by_hand)))
}

# A p-value is wanted only roughly, and only as far as the levels go.
one_trait <- function(number, kind, related, sets) {
  cohort <- null_cohort(related)
  people <- kind$make(cohort$people)
  loco <- kind$scale * cohort$loco
  fit <- function(formula, people, ...) {
    suppressMessages(rv_null(formula, people, kinship = if (related) siblings, ...))
  }
  null <- fit(kind$formula, people, predictions = loco)
  study <- null_genotypes(rep(chroms, each = sets / traits / length(chroms)), related)
  control <- rv_control(relative_error = 0.2, max_resamples = 1e5, smallest_p = 1e-5)
  rows <- scan_sets(study, null, tests, seed = number, control = control)
  rows$p <- ifelse(is.na(rows$p_mid), rows$p_value, rows$p_mid)
  list(
    rows = rows[c("test", "p")],
    gap = if (number == 1) gap_from_hand(study, null, fit, kind$formula, people, loco)
  )
}

design_rows <- function(design, related, sets) {
  runs <- lapply(seq_len(traits), one_trait, kinds[[design]], related, sets)
  setting <- if (related) "sibling pairs" else "unrelated"
  rbind(
    size_rows(design, setting, lapply(runs, `[[`, "rows"), "p", c(1e-2, 1e-3, 1e-4)),
    flaw_rows(design, setting, "all", "largest gap in log p", 100 * length(chroms), runs[[1]]$gap)
  )
}

settings <- data.frame(
  design = names(kinds)[c(1:3, 1)], related = 1:4 == 4, sets = c(1e5, 1e5, 12000, 12000)
)
write_flaws(lapply(seq_len(nrow(settings)), function(number) {
  set.seed(number)
  rows <- do.call(design_rows, settings[number, ])
  message("Done: ", rows$flaw[1], ", ", rows$setting[1])
  stats::setNames(rows, c("design", names(rows)[-1]))
}))
