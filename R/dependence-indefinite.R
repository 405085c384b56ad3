# Mends a relationship matrix that is not positive semi-definite, as one often is once its small
# values have been set to 0.

# The most negative eigenvalue that is let stand. Twins, and the noise of estimates, give such.
least_eigenvalue <- -0.01

# Shrinks the relationships of the people among whom the fault lies, and no others. One knot of them
# would otherwise limit the heritability of the whole study.
definite_kinship <- function(kinship) {
  doubtful <- in_doubtful_groups(kinship)
  scale <- rep(1, length(kinship$own))
  given <- kinship$value
  while (any(doubtful) && length(faulty <- negative_pivots(kinship, doubtful)) > 0) {
    is_near <- kinship$first %in% faulty | kinship$second %in% faulty
    near <- unique(c(kinship$first[is_near], kinship$second[is_near]))
    scale[near] <- 0.97 * scale[near]
    kinship$value <- given * scale[kinship$first] * scale[kinship$second]
  }
  if (any(scale < 1)) {
    inform(sprintf(
      "The kinship matrix is not positive semi-definite. To mend it, %s by up to %.0f%%.",
      paste("the relationships of", count_of(sum(scale < 1), "sample"), "were shrunk,"),
      100 * (1 - min(kinship$value / given))
    ))
  }
  kinship
}

# Whether each person is in a connected group that needs a check. One needs none if everyone's
# relationships add up to less than their diagonal (Gershgorin's theorem).
in_doubtful_groups <- function(kinship) {
  people <- length(kinship$own)
  is_heavy <- sum_over_pairs(kinship, abs(kinship$value), people) >= kinship$own - least_eigenvalue
  if (!any(is_heavy)) {
    return(is_heavy)
  }
  group <- connected_groups(kinship$first, kinship$second, people)
  group %in% group[is_heavy]
}

# The people at whom an LDL' factorisation meets a pivot that is not positive.
negative_pivots <- function(kinship, doubtful) {
  people <- which(doubtful)
  number <- cumsum(doubtful)
  kept <- doubtful[kinship$first]
  # The irregular last digits keep a pivot from being exactly 0, at which the factorisation stops.
  diagonal <- kinship$own[people] - least_eigenvalue * (1 + 1e-4 * sin(seq_along(people)))
  matrix <- Matrix::sparseMatrix(
    c(number[kinship$first[kept]], seq_along(people)),
    c(number[kinship$second[kept]], seq_along(people)),
    x = c(kinship$value[kept], diagonal), symmetric = TRUE
  )
  factor <- Matrix::Cholesky(matrix, LDL = TRUE, super = FALSE)
  people[factor_order(factor)[factor@x[factor@p[seq_along(people)] + 1] <= 0]]
}

factor_order <- function(factor) {
  if (length(factor@perm) > 0) factor@perm + 1L else seq_len(factor@Dim[1])
}
