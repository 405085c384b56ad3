# Relatives beside two yardsticks: the exact law of sibling pairs, and GMMAT's SMMAT.
#
#   Rscript inst/validation/cohort-peers.R inst/validation/cohort-peers.csv

source("inst/validation/carrier-sets.R")
source("inst/validation/families.R")

peer_rows <- function(design, setting, test, measure, sets, value) {
  rows <- flaw_rows(design, setting, test, measure, sets, value)
  print(stats::setNames(rows, replace(names(rows), 1, "design")))
}

# The law of a pair's cases at the true correlation of their liabilities, which the fit must find.
pair_law <- function(chance, correlation) {
  shared <- seq(-9, 9, 0.01)
  given <- stats::pnorm((sqrt(correlation) * shared + stats::qnorm(chance)) / sqrt(1 - correlation))
  colSums(0.01 * stats::dnorm(shared) * outer(given, 0:2, \(p, k) stats::dbinom(k, 2, p)))
}

add_laws <- function(a, b) {
  as.vector(rowsum(c(outer(a, b)), c(outer(seq_along(a), seq_along(b), `+`))))
}

# Sets that 20 pairs share and 20 people carry alone, with more and more cases among the pairs.
exact_ratios <- function(chance, pairs = 1e5, correlation = 0.3) {
  family <- rep(seq_len(pairs), each = 2)
  liability <- sqrt(correlation) * stats::rnorm(pairs)[family] +
    sqrt(1 - correlation) * stats::rnorm(2 * pairs)
  people <- data.frame(IID = paste0("S", seq_along(family)))
  people$y <- 1 * (liability > stats::quantile(liability, 1 - chance))
  ids <- matrix(people$IID, 2)
  kinship <- data.frame(ID1 = ids[1, ], ID2 = ids[2, ], Kinship = 0.25)
  null <- suppressMessages(rv_null(y ~ 1, people, kinship = kinship))
  law <- Reduce(add_laws, rep(list(pair_law(chance, correlation), c(1 - chance, chance)), 20))
  tails <- rev(cumsum(rev(law)))
  affected <- colSums(matrix(people$y, 2))
  counts <- 2 * 1:20
  counts <- counts[tails[counts + 1] < 0.01 & tails[counts + 1] > 1e-11]
  ratios <- vapply(counts, function(cases) {
    shared <- c(which(affected == 2)[seq_len(cases / 2)], which(affected == 0)[1:20])[1:20]
    carriers <- c(which(family %in% shared), 2 * which(affected == 0)[21:40])
    g <- Matrix::sparseMatrix(carriers, 0 * carriers + 1, x = 1, dims = c(2 * pairs, 1))
    rownames(g) <- people$IID
    rv_test(g, null, rv_burden(alternative = "greater"), seed = 1)$p_value / tails[cases + 1]
  }, 0)
  measures <- c("least p over exact", "largest p over exact", "smallest exact p")
  values <- c(range(ratios), min(tails[counts + 1]))
  peer_rows(
    "sibling pairs", paste0(100 * chance, "% cases"), "burden", measures, length(counts), values
  )
}

# SMMAT's burden and SKAT, from GMMAT's own fit. SMMAT() reads only GDS files, so its scores are
# formed here from the fit's projection, as it forms them.
smmat <- function(people, type, kinship, study) {
  fit <- suppressWarnings(GMMAT::glmmkin(
    y ~ x + ancestry, people, kinship, "IID",
    family = if (type == "binary") stats::binomial() else stats::gaussian()
  ))
  g <- study$g %*% Matrix::Diagonal(x = stats::dbeta(Matrix::colMeans(study$g) / 2, 1, 25))
  scores <- as.vector(fit$scaled.residuals %*% g)
  solved <- fit$Sigma_i %*% g
  shared <- as.matrix(Matrix::crossprod(g, fit$Sigma_iX))
  as.data.frame(t(vapply(study$sets, function(set) {
    covariance <- as.matrix(Matrix::crossprod(g[, set], solved[, set])) -
      shared[set, ] %*% as.matrix(fit$cov) %*% t(shared[set, ])
    z <- sum(scores[set]) / sqrt(sum(covariance))
    roots <- eigen(covariance, TRUE, TRUE)$values
    q <- sum(scores[set]^2)
    skat <- suppressWarnings(CompQuadForm::davies(q / roots[1], roots / roots[1], acc = 1e-6)$Qq)
    c(z = z, q = q, burden = 2 * stats::pnorm(-abs(z)), skat = skat)
  }, numeric(4))))
}

# In each study, ten sets have an effect and the rest have none. The cohorts are a third of
# their usual size, since GMMAT's fit is slow.
beside_smmat <- function(type, structure, effect, studies = 30, sets = 60, level = 0.01) {
  design <- family_designs[[structure]]
  cohort <- family_cohort(replace(design, "count", round(design$count / 3)))
  copies <- c(2, 2, 4, 4, 6, 6, 8, 10) * if (structure == "sibling pairs") 3 else 1
  found <- do.call(rbind, lapply(seq_len(studies), function(number) {
    study <- inherited_sets(cohort, sets, copies)
    burden <- Matrix::rowSums(study$g[, unlist(study$sets[1:10])])
    people <- family_trait(cohort, type, "polygenes", effect * burden)
    ours <- scan_sets(
      study, family_null(people, type, cohort$kinship), c("burden", "skat"),
      seed = number, control = rv_control(smallest_p = 1e-3, max_resamples = 2e4)
    )
    theirs <- smmat(people, type, cohort$kinship, study)
    data.frame(
      test = ours$test, is_causal = rep(seq_len(sets) <= 10, each = 2), ours = ours$p_mid,
      theirs = c(t(theirs[c("burden", "skat")])),
      ratio = ours$statistic / c(t(theirs[c("z", "q")])),
      is_clear = c(rbind(abs(theirs$z) > 1, TRUE))
    )
  }))
  do.call(rbind, lapply(split(found, found$test), function(rows) {
    rates <- function(rows) colMeans(rows[c("ours", "theirs")] <= level)
    values <- c(rates(rows[rows$is_causal, ]), rates(rows[!rows$is_causal, ]) / level)
    measures <- c("power", "SMMAT's power", "size at 0.01", "SMMAT's size at 0.01")
    counts <- rep(table(!rows$is_causal), each = 2)
    gap <- if (type == "normal") max(abs(rows$ratio[rows$is_clear] - 1))
    peer_rows(
      structure, type, rows$test[1], c(measures, rep("largest gap in the statistic", length(gap))),
      c(counts, rep(sum(rows$is_clear), length(gap))), c(values, gap)
    )
  }))
}

write_flaws(list(
  exact_ratios(0.1), exact_ratios(0.02),
  beside_smmat("normal", "sibling pairs", 0.25), beside_smmat("normal", "large pedigrees", 0.3),
  beside_smmat("binary", "sibling pairs", 0.45), beside_smmat("binary", "large pedigrees", 0.5)
))
