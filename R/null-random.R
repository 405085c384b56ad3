# The random effects of a design, in the form that lme4 fits.

has_random_terms <- function(formula) any(c("|", "||") %in% all.names(formula[[3]]))

random_parts <- c("Zt", "Lambdat", "Lind", "theta", "lower", "Gp", "cnms")

# `data` holds the rows of the design.
random_effects <- function(formula, data, ids, kinship) {
  need_package("lme4", "random effects or a kinship matrix")
  bars <- lme4::findbars(formula)
  if (!is.null(kinship)) {
    if (is.null(ids)) abort("A kinship matrix is matched by ID.", "Set `id` to the column of IDs.")
    data$.person <- factor(ids, sort(unique(ids), method = "radix"))
    bars <- c(bars, quote(1 | .person))
  }
  terms <- lme4::mkReTrms(bars, data)
  random <- terms[random_parts]
  if (!is.null(kinship)) {
    term <- match(".person", names(terms$cnms))
    rows <- seq(terms$Gp[term] + 1, terms$Gp[term + 1])
    mixing <- Matrix::bdiag(
      Matrix::Diagonal(rows[1] - 1), kinship_root(kinship, levels(data$.person)),
      Matrix::Diagonal(nrow(terms$Zt) - max(rows))
    )
    random$Zt <- Matrix::drop0(mixing %*% terms$Zt) # nolint: object_name_linter.
  }
  dimnames(random$Zt) <- list(NULL, NULL)
  random
}

check_kinship <- function(kinship, ids) {
  if (!inherits(kinship, "Matrix") && !(is.matrix(kinship) && is.numeric(kinship))) {
    refuse_argument(kinship, "kinship", "a numeric matrix or a sparse matrix")
  }
  names <- rownames(kinship)
  if (is.null(names) || !identical(names, colnames(kinship)) || anyDuplicated(names)) {
    abort(
      "The kinship matrix must have the IDs, once each, as both its row and its column names."
    )
  }
  if (!all(ids %in% names)) {
    absent <- setdiff(ids, names)
    abort(
      sprintf(
        "The kinship matrix lacks %s: %s.", count_of(length(absent), "sample"), some_of(absent)
      ),
      "Add them, unrelated to all others if need be, or remove them from the data."
    )
  }
  kinship <- methods::as(Matrix::drop0(kinship)[ids, ids, drop = FALSE], "generalMatrix")
  if (!all(is.finite(kinship@x))) abort("The kinship matrix has missing or infinite values.")
  gaps <- Matrix::summary(Matrix::drop0(kinship - Matrix::t(kinship), tol = 1e-8))
  if (nrow(gaps) > 0) {
    abort(
      sprintf("The kinship matrix is not symmetric for %s.", some_of(ids[c(gaps$i[1], gaps$j[1])])),
      "If it holds one triangle, complete it with Matrix::forceSymmetric()."
    )
  }
  kinship
}

# R with R'R equal to the kinship of these people, a family at a time. Eigenvalues allow for the
# singular blocks of identical twins.
kinship_root <- function(kinship, ids) {
  kinship <- check_kinship(kinship, ids)
  check_group_sizes(kinship)
  entries <- as.list(Matrix::summary(kinship))
  family <- connected_groups(entries$i, entries$j, length(ids))[entries$i]
  roots <- lapply(split(seq_along(family), family), function(own) {
    people <- sort(unique(entries$i[own]))
    block <- matrix(0, length(people), length(people))
    block[cbind(match(entries$i[own], people), match(entries$j[own], people))] <- entries$x[own]
    root <- family_root(block, ids[people])
    list(i = people[row(root)], j = people[col(root)], x = as.vector(root))
  })
  roots <- data.table::rbindlist(roots)
  Matrix::sparseMatrix(roots$i, roots$j, x = roots$x, dims = rep(length(ids), 2))
}

family_root <- function(block, ids) {
  parts <- if (length(ids) == 1) list(
    values = c(block), vectors = 1
  ) else eigen(block, symmetric = TRUE)
  largest <- max(abs(parts$values))
  if (min(parts$values) < -1e-6 * largest) {
    abort(
      sprintf(
        "The kinship matrix is not positive semi-definite in the family of %s.", some_of(ids)
      ),
      "Setting small kinships to 0 can cause this: keep every value within a family."
    )
  }
  sqrt(parts$values * (parts$values > 1e-10 * largest)) * t(parts$vectors)
}
