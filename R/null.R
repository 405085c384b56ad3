#' Fit the null model
#'
#' Fits the trait to the covariates, once, for any number of sets. Binary and quantitative traits go
#' through logistic and linear regression. [rv_designs] covers ages at onset, ordered traits,
#' counts, relatives and repeated measures.
#'
#' @section The trait:
#' A trait with two values is binary. Cases are `1` against `0`, `TRUE`, `2` against `1`, `"case"`
#' against `"control"`, `"affected"` against `"unaffected"`, `"yes"` against `"no"` (words in any
#' letter case), or else a factor's second level. As in PLINK, -9 beside those is missing, and so is
#' 0 beside 1 and 2; so are `""`, `"."`, `"n/a"`, `"unknown"` and `"missing"`. The numbers of cases
#' and controls are reported when the trait is recoded or comes from a file, and by [print()].
#'
#' Any other numeric trait is quantitative, an ordered factor is ordinal, and `Surv()` is a censored
#' age at onset. Counts need `family = "poisson"`, or `"negbin"` if they are overdispersed.
#'
#' In these traits and in covariates, -9 is taken as a value, with a message. Usual codes for
#' missing, such as -1, -3, -818, 9, 99 and 999, are also taken as values, with a warning where they
#' stand apart from the rest. A lone -1 beside 0 does not stand apart. There is a warning, too, for
#' a trait that would be binary but for such codes, and for an event indicator that holds any.
#'
#' @section Covariates:
#' Text is categorical. There is a warning if it has over 10 levels that are dates or have few
#' samples each, and if it has over 200. Over 500 levels, or doubtful ones in a very large cohort,
#' are an error. Write `factor(x)` in the formula where the levels are meant.
#'
#' There is a warning if a quantitative trait of unrelated people plainly curves with a covariate.
#'
#' Terms that ask for a penalty, a robust variance or a changing effect are refused: `cluster()`,
#' `frailty()`, `ridge()`, `pspline()`, `tt()`, and smooth terms such as `s()`.
#'
#' @section Files:
#' A file has a header and may be gzipped. Tabs, commas, semicolons or spaces separate its columns.
#' It may be in UTF-8, UTF-16 or Latin-1, with any line ends, and with decimal commas. A title above
#' the header, a `#` before it, empty rows and a last row of totals are passed over. A column's name
#' may differ from the formula's in letter case. Among numbers, `NA`, `.`, `n/a` and an empty cell
#' are missing. A row with too few or too many cells is an error.
#'
#' A PLINK `.fam` file, or a `.psam` file without a header, has the columns `FID`, `IID`, `PAT`,
#' `MAT`, `SEX` and, if there is a sixth, `PHENO1`. In both, -9, `NONE` and any sex other than 1, 2,
#' `M`, `F`, `male` or `female` are missing. In another file whose header starts with `#FID` or
#' `#IID`, -9 and `NONE` are missing, with a message, unless the column also holds -8 or -10.
#'
#' An Oxford `.sample` file has its IDs in its first column, whatever that is called. If it has a
#' column `ID_2`, that is the IID and the first is the FID. A covariate of type `D` is categorical.
#'
#' Several files, such as regenie's phenotypes and covariates, are joined by their IDs. Only the
#' first may repeat an ID. A column of the formula that is in two files must agree in them.
#'
#' @section Samples:
#' Samples are matched to the genotypes by ID, as text: `012` is not `12`. Without IDs, a genotype
#' matrix pairs with the rows of `data` by position, before incomplete rows are dropped, and a
#' genotype file is refused.
#'
#' Where several families use the same `IID`, a sample's ID is its `FID` and `IID` joined by `_`,
#' also in `(1 | IID)` and in the names of `kinship`. The pair is used for matching whenever either
#' side needs it, and when the genotypes' IDs have that form, as in a VCF from PLINK. Samples that
#' match by `IID` but have different family IDs give a warning.
#'
#' [rv_test()] and [rv_scan()] first report the samples on each side and in both, unless the
#' genotypes are a matrix that matches fully. Where some samples have no genotypes, they fit the
#' model again on those that do. IDs that differ only by leading zeros, letter case, spaces, R's
#' `X` prefix or a family ID that the other side lacks (`0_A`, `A_A`) do not match: they give a
#' warning that names the cause, or an error if no sample is left.
#'
#' A level of a covariate whose samples all have one outcome, such as a centre with no case, is
#' named in a warning. Its samples count towards allele frequencies, but add nothing to any score or
#' effect. A set with no other carriers gets the status `"no_variance"`, or with random effects a
#' p-value of 1.
#'
#' @section A fitted model:
#' A model from `lm()`, `glm()`, `glm.nb()`, `coxph()`, `polr()`, `lmer()` or `glmer()` gives its
#' trait, covariates, offsets, strata, random effects and rows, and is fitted again from those.
#' One with weights, another link, clusters or penalties is refused.
#'
#' @param formula A formula, with the trait on the left and the covariates on the right. It may hold
#'   `offset()`, `strata()` and random effects such as `(1 | family)`, and must keep its intercept.
#'   Or a fitted model.
#' @param data A data frame, a character vector with the paths of one or more files, or a
#'   `SummarizedExperiment`, whose `colData` is used. With a fitted model it is needed only if the
#'   model's own data are no longer to be found.
#' @param family `NULL` to let the trait decide; a string, `"binomial"`, `"gaussian"`, `"poisson"`,
#'   `"negbin"`, `"ordinal"` or `"cox"`; or one of the first three as a [family]. `"negbin"` is for
#'   counts that vary more than Poisson counts: see [rv_designs].
#' @param id `NULL` or a string: the column of sample IDs. `NULL` takes `IID` if there is one.
#' @param ... Must be empty.
#' @param kinship `NULL`, or who is related to whom: a symmetric matrix or sparse matrix with the
#'   IDs as its row and column names; a data frame of pairs, with the columns `ID1`, `ID2` and
#'   `kinship` or `relationship`; or a character vector with the paths of such a table, or of the
#'   files of GCTA, SAIGE, KING or PLINK 2. Samples that it lacks are taken as unrelated. See
#'   `vignette("inputs")` for the formats, and [rv_designs] for the model.
#' @param rank_normal `TRUE` or `FALSE`: whether to replace a quantitative trait by the normal
#'   scores of its residuals' ranks. Effect sizes are then on that scale. A trait with many equal
#'   values (4% at a detection limit, or a scale of up to about 15 points) is itself ranked, with a
#'   message, so that they stay equal. It is then not normal, and `"auto"` permutes it. There is
#'   a warning for a trait so skewed that many values are all but equal: take its logarithm first.
#' @param ties A string, `"efron"` or `"breslow"`: how a Cox model treats tied events.
#' @param predictions `NULL`, or polygenic predictions that each leave out a chromosome, for a
#'   binary, quantitative or censored trait: the path of regenie's `_pred.list` or `.loco` file, or
#'   a numeric matrix, data frame or path of a table with a row for each sample and a column for
#'   each chromosome. See [rv_designs].
#' @param variance `NULL` or a one-sided formula, for a quantitative trait: the columns of `data`
#'   that its residual variance depends on, as in `~ ancestry + sex`. `~ 1` is one variance for all.
#'   `NULL` chooses among the covariates, with a message if the variance is not constant. See
#'   "Unequal variances" in [rv_designs].
#' @return An object of class `rv_null`, which can be saved with [saveRDS()]. It has methods for
#'   [print()], [coef()] and [nobs()], and for [fitted()] and [residuals()], which are in the order
#'   of the data and on the scale of the trait (for an ordered trait, residuals are its scores).
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' null
#' coef(null)
#' @export
rv_null <- function(formula, data, family = NULL, id = NULL, ..., kinship = NULL,
                    rank_normal = FALSE, ties = "efron", predictions = NULL, variance = NULL) {
  check_dots_empty(...)
  if (!is.null(id)) check_string(id)
  options <- list(
    rank_normal = check_flag(rank_normal), ties = check_choice(ties, c("efron", "breslow"))
  )
  is_fitted <- inherits(formula, fitted_classes)
  if (is_fitted) check_nothing_to_fit(family, kinship) else check_formula(formula)
  family <- family_name(family)
  check_kinship_argument(kinship)
  if (missing(data)) data <- NULL
  from_file <- is.character(data)
  used <- c(if (!is_fitted) all.vars(formula), if (is.call(variance)) all.vars(variance))
  if (!is.null(data) || !is_fitted) data <- null_data(data, id, used)
  design <- if (is_fitted) {
    design_of_fitted(formula, data, id)
  } else {
    null_design(formula, data, family, id, kinship, from_file)
  }
  if (!missing(ties)) check_ties_apply(design, is_fitted)
  design <- c(design, options[!names(options) %in% names(design)])
  check_options(design)
  design <- with_predictions(with_variance_terms(design, variance, data), predictions)
  # The formula is kept as text: its environment would drag the caller's data into a saved model.
  fit <- report_quantitative(fit_null(design))
  new_null(fit, deparse1(stats::formula(formula)), design$data_rows, design$roster)
}

check_formula <- function(formula) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    refuse_argument(formula, "formula", "a formula such as y ~ age, with the trait on the left")
  }
}

check_nothing_to_fit <- function(family, kinship) {
  if (!is.null(family) || !is.null(kinship)) {
    abort("A fitted model takes no `family` or `kinship`.", "Give a formula to use them.")
  }
}

check_ties_apply <- function(design, is_fitted) {
  if (design$family != "cox" || is_fitted) {
    abort("`ties` is for a Cox model that is given as a formula.", "Leave it out.")
  }
}

check_options <- function(design) {
  if (design$rank_normal && design$family != "gaussian") {
    kind <- describe_design(design)
    abort(sprintf("`rank_normal` is for a quantitative trait, and this is %s.", kind))
  }
  check_relatives_apply(design)
}

describe_design <- function(design) {
  mixed <- if (!is.null(design$random)) {
    " with random effects"
  } else if (!is.null(design$kinship)) {
    " among relatives"
  }
  paste0(trait_type(design$family)$description, mixed)
}

new_null <- function(fit, formula, data_rows, roster) {
  null <- c(fit, list(formula = formula, data_rows = data_rows, version = null_format_version))
  null$roster <- roster
  structure(null, class = "rv_null")
}

# The same model, fitted to a design that was derived from its own.
refit_null <- function(null, design) {
  new_null(fit_null(design), null$formula, null$data_rows, null$roster)
}

# Returns the model in the present format.
check_null <- function(null) {
  if (!inherits(null, "rv_null")) refuse_argument(null, "null", "a model from rv_null()")
  upgrade_null(null)
}

describe_samples <- function(null) {
  if (null$binary) {
    return(paste(count_of(sum(null$y), "case"), "and", count_of(sum(null$y == 0), "control")))
  }
  people <- max(row_people(null))
  paste0(
    count_of(people, "sample"),
    if (people < length(null$y)) paste(" in", count_of(length(null$y), "row")),
    if (null$family == "cox") paste(" with", count_of(sum(null$y), "event")),
    if (null$family == "binomial") paste(" with", count_of(sum(null$y), "case"))
  )
}

#' @export
print.rv_null <- function(x, ...) {
  cat(
    sprintf("<rv_null> %s\n", x$formula),
    sprintf("%s: %s\n", sub("^a", "A", describe_design(x)), describe_samples(x)),
    if (x$family == "gaussian" && !x$normal) {
      "The residuals are not normal: auto will resample them\n"
    },
    sprintf("%s\n", c(
      describe_dispersion(x), describe_relatives(x), describe_variance(x), describe_predictions(x)
    )),
    sprintf("Samples are matched by %s\n", if (is.null(x$ids)) "position" else "ID"),
    sep = ""
  )
  invisible(x)
}

in_data_order <- function(null, values) {
  names(values) <- null$ids %||% null$rows
  values[order(null$rows)]
}

#' @export
coef.rv_null <- function(object, ...) object$coefficients

#' @export
nobs.rv_null <- function(object, ...) length(object$y) # nolint: object_name_linter.

#' @export
fitted.rv_null <- function(object, ...) in_data_order(object, object$fitted)

#' @export
residuals.rv_null <- function(object, ...) in_data_order(object, object$residuals)
