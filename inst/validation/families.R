# Cohorts of relatives, with rare variants that are inherited and traits of every type.

# A family: each member's parents (0 for a founder), and who is in the study.
sibship <- function(size) {
  list(father = c(0, 0, rep(1, size)), mother = c(0, 0, rep(2, size)), seen = 2 + seq_len(size))
}

# Two founders, their five children, the children's spouses, and four grandchildren by each.
pedigree <- list(
  father = c(0, 0, rep(1, 5), rep(0, 5), rep(3:7, each = 4)),
  mother = c(0, 0, rep(2, 5), rep(0, 5), rep(8:12, each = 4)), seen = 1:32
)

family_designs <- list(
  "sibling pairs" = list(family = sibship(2), count = 3000),
  "large pedigrees" = list(family = pedigree, count = 190),
  "chosen families" = list(family = sibship(3), count = 2000, is_chosen = TRUE)
)

family_relationships <- function(family) {
  size <- length(family$father)
  relationships <- diag(size)
  for (child in which(family$father > 0)) {
    earlier <- seq_len(child - 1)
    relationships[child, earlier] <- relationships[earlier, child] <-
      colMeans(relationships[c(family$father[child], family$mother[child]), earlier])
  }
  relationships[family$seen, family$seen]
}

# The families follow one another. The last fifth are of a second ancestry.
family_cohort <- function(design) {
  within <- family_relationships(design$family)
  size <- nrow(within)
  number <- rep(seq_len(design$count), each = size)
  ids <- sprintf("S%06d", seq_along(number))
  kinship <- Matrix::kronecker(
    Matrix::Diagonal(design$count), Matrix::Matrix(within, sparse = TRUE)
  )
  dimnames(kinship) <- list(ids, ids)
  c(design, list(
    size = size, within = within, kinship = kinship,
    people = data.frame(IID = ids, family = number, ancestry = 1 * (number > 0.8 * design$count))
  ))
}

# Who inherits one founder's allele, for many such alleles that reach the study: a column for each.
dropped_alleles <- function(family, count = 4000) {
  founders <- which(family$father == 0)
  carries <- outer(seq_along(family$father), sample(founders, count, TRUE), `==`)
  for (child in which(family$father > 0)) {
    carries[child, ] <- (carries[family$father[child], ] | carries[family$mother[child], ]) &
      stats::runif(count) < 0.5
  }
  carries[family$seen, colSums(carries[family$seen, ]) > 0]
}

# Sets of variants, each of which entered so many families of one ancestry.
inherited_sets <- function(cohort, count, copies = c(1, 1, 1, 1, 2, 2, 4, 8)) {
  copies <- rep(copies, count)
  ancestries <- split(
    seq_len(cohort$count), cohort$people$ancestry[!duplicated(cohort$people$family)]
  )
  home <- ancestries[1 + (stats::runif(length(copies)) < 0.3)]
  families <- unlist(Map(sample, home, copies), use.names = FALSE)
  alleles <- dropped_alleles(cohort$family)
  found <- which(alleles[, sample.int(ncol(alleles), length(families), TRUE)], arr.ind = TRUE)
  g <- Matrix::sparseMatrix(
    (families[found[, 2]] - 1) * cohort$size + found[, 1],
    rep(seq_along(copies), copies)[found[, 2]],
    x = 1, dims = c(nrow(cohort$people), length(copies)), dimnames = list(cohort$people$IID, NULL)
  )
  list(g = g, sets = split(seq_along(copies), rep(seq_len(count), each = length(copies) / count)))
}

# What runs in families. The first is the liability that rarescore assumes. In the second, brothers
# and sisters also share a home, whose effect is skewed.
likenesses <- c("polygenes", "polygenes and homes")

# Standardised, with a column for each of `count` families.
family_effects <- function(cohort, count, likeness) {
  genes <- crossprod(chol(cohort$within), matrix(stats::rnorm(cohort$size * count), cohort$size))
  if (likeness == "polygenes") {
    return(genes)
  }
  father <- cohort$family$father[cohort$family$seen]
  home <- ifelse(father > 0, father, cohort$size + 2 + seq_along(father))
  homes <- matrix(stats::rgamma(max(home) * count, 4, 2) - 2, ncol = count)[home, ]
  sqrt(0.6) * genes + sqrt(0.4) * homes
}

# Each type's columns, from the covariates' part of the risk and from the family's. The largest of
# `severity` in a family decides whether it is chosen.
trait_makers <- list(
  normal = function(fixed, shared, noise) {
    list(y = fixed + sqrt(0.5) * shared + sqrt(0.5) * noise)
  },
  skewed = function(fixed, shared, noise) {
    list(y = fixed + exp(0.8 * (sqrt(0.6) * shared + sqrt(0.4) * noise)))
  },
  binary = function(fixed, shared, noise) {
    severity <- fixed + sqrt(0.6) * shared + sqrt(0.4) * noise
    list(y = 1 * (severity > 1.8), severity = severity)
  },
  ordered = function(fixed, shared, noise) {
    severity <- fixed + sqrt(0.6) * shared + sqrt(0.4) * noise
    list(y = findInterval(severity, c(-0.5, 0.8, 1.8)), severity = severity)
  },
  count = function(fixed, shared, noise) {
    y <- stats::rpois(length(fixed), exp(0.5 + fixed + 0.5 * shared))
    list(y = y, severity = y + noise / 100)
  },
  onset = function(fixed, shared, noise) {
    onset <- -stats::pnorm(noise, log.p = TRUE) / exp(fixed + shared - 2)
    end <- stats::runif(length(onset), 0.5, 1.5)
    list(y = 1 * (onset < end), time = pmin(onset, end), severity = end / onset)
  }
)

# Families that are chosen have a member among the most affected 5% of their ancestry's people.
family_trait <- function(cohort, type, likeness, effect = 0) {
  is_chosen <- isTRUE(cohort$is_chosen)
  of_ancestry <- function(ancestry, wanted) {
    count <- wanted * if (is_chosen) 12 else 1
    x <- stats::rnorm(count * cohort$size)
    genetic <- if (is_chosen) 0 else effect[cohort$people$ancestry == ancestry]
    fixed <- 0.3 * x + 0.3 * ancestry + genetic
    shared <- as.vector(family_effects(cohort, count, likeness))
    trait <- data.frame(x, trait_makers[[type]](fixed, shared, stats::rnorm(length(x))))
    if (!is_chosen) {
      return(trait)
    }
    severity <- if (is.null(trait$severity)) trait$y else trait$severity
    is_affected <- matrix(severity > max(stats::quantile(severity, 0.95), 1.8), cohort$size)
    chosen <- which(colSums(is_affected) > 0)[seq_len(wanted)]
    trait[rep((chosen - 1) * cohort$size, each = cohort$size) + seq_len(cohort$size), ]
  }
  effect <- rep_len(effect, nrow(cohort$people))
  families <- tabulate(cohort$people$ancestry + 1) / cohort$size
  cbind(cohort$people, do.call(rbind, Map(of_ancestry, 0:1, families)))
}

family_null <- function(people, type, kinship) {
  formula <- if (type == "onset") Surv(time, y) ~ x + ancestry else y ~ x + ancestry
  family <- switch(type, ordered = "ordinal", count = "negbin")
  suppressWarnings(suppressMessages(rarescore::rv_null(formula, people, family, kinship = kinship)))
}
