# The random effects of a design, in the form that lme4 fits.

# The fixed part of a formula's right side (or NULL), and its random terms. A bar inside any other
# call, as in I(a | b), is a logical or.
split_terms <- function(side) {
  operator <- if (is.call(side)) deparse1(side[[1]]) else ""
  if (operator %in% c("|", "||")) {
    return(list(random = list(side)))
  }
  parts <- if (operator %in% c("+", "-", "(")) lapply(as.list(side)[-1], split_terms)
  random <- unlist(lapply(parts, `[[`, "random"))
  if (length(random) == 0) {
    return(list(fixed = side))
  }
  fixed <- unlist(lapply(parts, `[[`, "fixed"))
  list(fixed = if (length(fixed) > 0) as.call(c(side[[1]], fixed)), random = random)
}

# lme4 expands nested and uncorrelated terms.
random_terms <- function(formula) {
  unlist(lapply(split_terms(formula[[3]])$random, function(term) {
    lme4::findbars(stats::as.formula(call("~", call("(", term))))
  }))
}

random_parts <- c("Zt", "Lambdat", "Lind", "theta", "lower", "Gp", "cnms")

# `data` holds the rows of the design. Gives its parts `random` and, if all are intercepts,
# `families`.
random_effects <- function(formula, data) {
  terms <- lme4::mkReTrms(random_terms(formula), data)
  random <- terms[random_parts]
  dimnames(random$Zt) <- list(NULL, NULL)
  if (!all(vapply(terms$cnms, identical, NA, "(Intercept)"))) {
    return(list(random = random))
  }
  groups <- do.call(cbind, lapply(terms$flist, as.integer))
  list(random = random, families = list(by_row = groups))
}

# The design with its kinship as a first random effect.
with_kinship_effect <- function(design) {
  if (is.null(design$kinship)) {
    return(design)
  }
  root <- kinship_root(definite_kinship(analysed_kinship(design$kinship)))
  design$random <- with_first_effect(design$random, root[, design$kinship$by_row, drop = FALSE])
  design
}

with_first_effect <- function(random, loadings) {
  size <- nrow(loadings)
  identity <- Matrix::sparseMatrix(seq_len(size), seq_len(size), x = 1)
  list(
    Zt = Matrix::drop0(if (is.null(random)) loadings else rbind(loadings, random$Zt)),
    Lambdat = if (is.null(random)) identity else Matrix::bdiag(identity, random$Lambdat),
    Lind = c(rep(1L, size), random$Lind + 1L), theta = c(1, random$theta),
    lower = c(0, random$lower), Gp = c(0L, size, size + random$Gp[-1]),
    cnms = c(list(.person = "(Intercept)"), random$cnms)
  )
}

# R with R'R equal to the kinship, a family at a time. Eigenvalues allow for the singular blocks of
# identical twins.
kinship_root <- function(kinship) {
  people <- seq_along(kinship$own)
  entries <- list(
    i = c(kinship$first, kinship$second, people), j = c(kinship$second, kinship$first, people),
    x = c(kinship$value, kinship$value, kinship$own)
  )
  check_group_sizes(do.call(Matrix::sparseMatrix, entries))
  family <- connected_groups(entries$i, entries$j, length(people))[entries$i]
  roots <- lapply(split(seq_along(family), family), function(own) {
    members <- sort(unique(entries$i[own]))
    block <- matrix(0, length(members), length(members))
    block[cbind(match(entries$i[own], members), match(entries$j[own], members))] <- entries$x[own]
    root <- family_root(block)
    list(i = members[row(root)], j = members[col(root)], x = as.vector(root))
  })
  roots <- data.table::rbindlist(roots)
  Matrix::sparseMatrix(roots$i, roots$j, x = roots$x, dims = rep(length(people), 2))
}

family_root <- function(block) {
  parts <- if (nrow(block) > 1) eigen(block, TRUE) else list(values = c(block), vectors = 1)
  sqrt(parts$values * (parts$values > 1e-10 * max(parts$values))) * t(parts$vectors)
}
