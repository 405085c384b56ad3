# Takes the design out of a model that the user has fitted, so that it can be refitted on the
# samples that have genotypes.

fitted_classes <- c("lm", "glm", "coxph", "polr", "merMod")

design_of_fitted <- function(fit, data, id) {
  if (inherits(fit, "coxph")) check_cox_fit(fit)
  check_terms(stats::formula(fit))
  frame <- tryCatch(stats::model.frame(fit), error = function(error) refit_frame(fit, data))
  check_not_penalised(frame)
  weights <- stats::model.weights(frame)
  if (!is.null(weights) && any(weights != 1)) {
    abort("The fitted model has weights, which the tests cannot allow for.", "Fit it without them.")
  }
  design <- if (inherits(fit, "coxph")) {
    cox_parts(fit, frame)
  } else if (inherits(fit, "merMod")) {
    mixed_parts(fit)
  } else {
    fixed_parts(fit, frame)
  }
  offset <- stats::model.offset(frame)
  trait_name <- names(frame)[1]
  design <- c(
    code_trait(stats::model.response(frame), trait_name, design$family, is_coded = TRUE),
    design[names(design) != "family"], fitted_rows(fit, frame, data, id, !is.null(design$random)),
    list(offset = as.vector(offset %||% numeric(nrow(frame))), trait_name = trait_name)
  )
  if (design$family == "cox") design$follow_up$stratum <- stratum_numbers(frame)
  report_fitted_columns(fit, frame, design$family)
  design
}

# The doubts that the columns of a formula would raise.
report_fitted_columns <- function(fit, frame, family) {
  name <- names(frame)[1]
  if (family == "ordinal") warn_of_missing_levels(frame[[1]], name)
  if (family %in% c("gaussian", "poisson", "negbin")) warn_of_stray_codes(frame[[1]], name)
  fixed <- vapply(as.list(attr(stats::terms(fit), "variables"))[-(1:2)], deparse1, "")
  for (name in intersect(names(frame), fixed)) {
    column <- frame[[name]]
    if (!is_categorical(column)) {
      warn_of_stray_codes(column, name)
    } else if (!is_stratum(name)) {
      check_levels(column, name, is_built = TRUE)
    }
  }
}

with_intercept <- function(x, constant_is_free = FALSE) {
  if (!constant_is_free && max(abs(stats::lm.fit(x, rep(1, nrow(x)))$residuals)) > 1e-6) {
    abort("The fitted model has no intercept, which the tests need.", "Fit it with one.")
  }
  x <- matrix(c(rep(1, nrow(x)), x), nrow(x), dimnames = list(NULL, c("(Intercept)", colnames(x))))
  decomposition <- qr(x)
  x[, sort(decomposition$pivot[seq_len(decomposition$rank)]), drop = FALSE]
}

fixed_parts <- function(fit, frame) {
  known <- list("lm", c("aov", "lm"), c("glm", "lm"), c("negbin", "glm", "lm"), "polr")
  if (!list(class(fit)) %in% known || !is.null(fit$method) && fit$method %in% polr_other_links) {
    abort(
      sprintf(
        "A fitted model of the kind \"%s\" is not supported.",
        toString(c(class(fit)[1], fit$method))
      ),
      "Give one from lm(), glm(), glm.nb(), coxph(), lmer(), glmer(), or a logistic polr()."
    )
  }
  x <- stats::model.matrix(stats::terms(fit), frame, fit$contrasts)
  list(family = family_of_fitted(fit), x = with_intercept(x, inherits(fit, "polr")))
}

family_of_fitted <- function(fit) {
  if (inherits(fit, "polr")) {
    "ordinal"
  } else if (inherits(fit, "negbin") && fit$family$link == "log") {
    "negbin"
  } else {
    fit$family %||% "gaussian"
  }
}

polr_other_links <- c("probit", "loglog", "cloglog", "cauchit")

# A fit that keeps no frame makes one from its data, which may have gone.
refit_frame <- function(fit, data) {
  if (is.null(data)) refuse_fitted_data()
  stats::model.frame(fit, data = data)
}

refuse_fitted_data <- function() {
  abort(
    "The data that the model was fitted to cannot be found, or have changed since.",
    "Give that data frame as `data`."
  )
}

check_cox_fit <- function(fit) {
  unsupported <- c(
    "a penalty or a frailty" = inherits(fit, "coxph.penal"), "exact ties" = fit$method == "exact",
    "several states" = inherits(fit, "coxphms"), "clusters" = !is.null(fit$naive.var),
    "time transforms" = !is.null(attr(fit$terms, "specials")$tt)
  )
  if (any(unsupported)) {
    feature <- names(which(unsupported))[1]
    abort(sprintf("The Cox model has %s, which the tests cannot allow for.", feature))
  }
}

cox_parts <- function(fit, frame) {
  x <- matrix(0, nrow(frame), 0)
  if (length(fit$coefficients) > 0) x <- stats::model.matrix(fit, frame)
  list(family = "cox", x = with_intercept(x, TRUE), ties = fit$method)
}

mixed_parts <- function(fit) {
  parts <- sapply(c("X", random_parts), lme4::getME, object = fit, simplify = FALSE)
  parts$theta <- unname(parts$theta)
  dimnames(parts$Zt) <- list(NULL, NULL)
  list(family = stats::family(fit), x = with_intercept(parts$X), random = parts[random_parts])
}

data_of_fitted <- function(fit, frame) {
  call <- stats::getCall(fit)
  if (!is.null(call$data)) {
    tryCatch(eval(call$data, environment(stats::formula(fit))), error = function(error) NULL)
  } else if (is.null(call$subset)) {
    omitted <- attr(frame, "na.action")
    names <- c(rownames(frame), names(omitted))
    places <- c(setdiff(seq_along(names), omitted), omitted)
    data.frame(row.names = make.unique(names)[order(places)])
  }
}

# Row names alone do not show that the data were sorted since the fit. So the model's variables are
# computed again from the data, and none may differ. IDs are trusted only if one comes from there.
matches_frame <- function(data, rows, fit, frame, has_ids) {
  terms <- attr(frame, "terms")
  variables <- as.list(attr(terms, "predvars") %||% attr(terms, "variables"))[-1]
  own <- which(vapply(variables, function(term) any(all.vars(term) %in% names(data)), NA))
  same <- function(index) {
    value <- eval(in_columns(variables[[index]], data), data, environment(stats::formula(fit)))
    plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
    value <- if (is.null(dim(value))) value[rows] else unclass(value)[rows, ]
    isTRUE(all.equal(plain(value), plain(frame[[index]])))
  }
  agree <- tryCatch(vapply(own, same, NA), error = function(error) FALSE)
  all(agree) && (length(own) > 0 || !has_ids)
}

# In lm(d$y ~ d$age), the columns are those of the data now at hand.
in_columns <- function(term, data) {
  if (!is.call(term)) {
    return(term)
  }
  if (identical(term[[1]], quote(`$`)) && as.character(term[[3]]) %in% names(data)) {
    return(as.name(term[[3]]))
  }
  as.call(lapply(term, in_columns, data))
}

# Which rows of the data the model used, and their IDs.
fitted_rows <- function(fit, frame, data, id, may_repeat) {
  data <- data %||% data_of_fitted(fit, frame)
  if (!is.data.frame(data)) refuse_fitted_data()
  rows <- match(make.unique(rownames(frame)), rownames(data))
  id <- id_column(data, id)
  if (anyNA(rows) || !matches_frame(data, rows, fit, frame, !is.null(id))) refuse_fitted_data()
  roster <- if (!is.null(id)) sample_roster(data, id, may_repeat, rows)
  if (may_repeat && !is.null(id)) check_grouped_by_person(fit, roster, id)
  list(rows = rows, ids = roster$ids, data_rows = nrow(data), roster = stored_roster(roster))
}

check_grouped_by_person <- function(fit, roster, id) {
  if (id %in% names(lme4::getME(fit, "flist")) && length(repeated_individuals(roster)) > 0 &&
        uses_full_ids(roster)) {
    abort(
      sprintf("The fitted model groups its rows by \"%s\", which several families share.", id),
      "Fit it with (1 | FID:IID), or give rv_null() the formula."
    )
  }
}
