people <- numbered_families()
# One member of four families, so that their IIDs differ.
few <- people[c(1, 6, 11, 16), ]

test_that("IIDs that repeat across families are joined to their FIDs, from every source", {
  expected <- stats::setNames(unname(fitted(rv_null(y ~ 1, people[3:4]))), pair_names(people))
  rows <- paste(people$FID, people$IID, 0, 0, 1, people$y)
  sources <- list(
    people, stats::setNames(people, c("#FID", "IID", "y", "x")),
    stats::setNames(people, c("X.FID", "IID", "y", "x")), frame_file(people),
    lines_file(c("#FID IID PAT MAT SEX y", rows), "a.psam"),
    lines_file(c("ID_1 ID_2 y x", "0 0 P C", do.call(paste, people)), "a.sample")
  )
  for (data in sources) {
    expect_message(null <- rv_null(y ~ 1, data), "same IID.*FID_IID.*\"F1_1\"")
    expect_equal(fitted(null), expected)
  }
  expect_equal(fitted(quiet_null(PHENO1 ~ 1, lines_file(rows, "a.fam"))), expected)
  expect_equal(fitted(quiet_null(stats::lm(y ~ 1, people))), expected)
  for (data in sources[c(2, 6)]) expect_named(coef(quiet_null(y ~ ., data)), c("(Intercept)", "x"))
  expect_error(rv_null(y ~ 1, people[c(1, 1:40), ]), "twice.*\"F1_1\"")
  expect_silent(rv_null(y ~ 1, few))
  clash <- data.frame(FID = c("a_b", "a", "d"), IID = c("c", "b_c", "c"), y = 1:3)
  expect_error(rv_null(y ~ 1, clash), "same FID_IID: \"a_b_c\"")
})

test_that("samples pair by both IDs, whichever side needs them", {
  whole <- quiet_null(y ~ x, people[40:1, ])
  expect_identical(paired_values(whole, family_genotypes(people)), people$y)
  expect_identical(paired_values(whole, family_genotypes(people[5:30, ])), people$y[5:30])
  expect_identical(paired_values(whole, family_genotypes(few)), few$y)
  expect_identical(paired_values(whole, named_genotypes(pair_names(people))), people$y)
  part <- rv_null(y ~ 1, few)
  expected <- replace(people$y, -c(1, 6, 11, 16), NA)
  expect_identical(paired_values(part, family_genotypes(people)), expected)
  expect_identical(paired_values(part, named_genotypes(pair_names(people))), expected)
  expect_message(match_samples(part, family_genotypes(people)), "by FID and IID together")
})

test_that("a matched model pairs with genotypes that have lost their families", {
  null <- quiet_null(y ~ 1, people)
  matched <- suppressMessages(match_samples(null, family_genotypes(few)))$null
  expect_identical(paired_values(matched, named_genotypes(rev(few$IID))), rev(few$y))
  z <- function(genotypes, null) suppressMessages(rv_variants(genotypes, null, max_maf = 0.5))$z
  expect_equal(z(family_genotypes(few), null), z(named_genotypes(few$IID), rv_null(y ~ 1, few)))
})

test_that("an IID without its family is matched only if one family uses it", {
  expect_error(
    match_samples(quiet_null(y ~ 1, people), named_genotypes(few$IID)),
    "families in the phenotypes use the same IID.*genotypes have no family IDs"
  )
  expect_error(
    match_samples(rv_null(y ~ 1, few[-1]), family_genotypes(people)),
    "families in the genotypes use the same IID"
  )
  mostly <- transform(people, IID = replace(paste0("p", 1:40), 5, "p1"))
  expect_identical(
    paired_values(quiet_null(y ~ 1, mostly), named_genotypes(mostly$IID[6:40])), mostly$y[6:40]
  )
})

test_that("family IDs that disagree are reported, unless one side's are fillers", {
  people$IID <- paste0("p", 1:40)
  null <- rv_null(y ~ 1, people)
  with_families <- function(families) family_genotypes(transform(people, FID = families))
  expect_warning(
    match_samples(null, with_families(replace(people$FID, 2, "G"))),
    "different family IDs to 1 sample: \"p2\" has the FIDs \"F1\" and \"G\""
  )
  for (families in list(people$FID, "0", people$IID, "study")) {
    expect_silent(match_samples(null, with_families(families)))
  }
})

test_that("files are joined by both IDs", {
  fit <- function(traits, covariates) {
    fitted(quiet_null(y ~ x, c(frame_file(traits), frame_file(covariates))))
  }
  expected <- fitted(quiet_null(y ~ x, people))
  expect_identical(fit(people[-4], people[40:1, -3]), expected)
  expect_identical(fit(data.frame(IID = pair_names(people), y = people$y), people[-3]), expected)
  on_few <- stats::setNames(fitted(rv_null(y ~ x, few)), pair_names(few))
  expect_equal(fit(few[-4], people[-3]), on_few)
  expect_equal(fit(people[-4], few[-3]), on_few)
  expect_error(fit(people[-4], few[c("IID", "x")]), "no family IDs to tell them apart")
  expect_warning(fit(few[-4], transform(few[-3], FID = rev(FID))), "different family IDs")
})

test_that("repeated measures and kinship go by both IDs", {
  skip_if_not_installed("lme4")
  withr::local_seed(2)
  visits <- transform(people[rep(1:40, 2), ], y = y + stats::rnorm(80, sd = 0.5))
  renamed <- function(table) transform(table, IID = pair_names(table), FID = NULL)
  expect_identical(
    fitted(quiet_null(y ~ x + (1 | IID), visits)),
    fitted(rv_null(y ~ x + (1 | IID), renamed(visits)))
  )
  expect_error(quiet_null(lme4::lmer(y ~ x + (1 | IID), visits)), "several families share")

  kinship <- (diag(40) + outer(people$FID, people$FID, `==`)) / 4
  dimnames(kinship) <- rep(list(pair_names(people)), 2)
  people$y <- people$y + rep(stats::rnorm(10), each = 4)
  expected <- fitted(rv_null(y ~ x, renamed(people), kinship = kinship))
  expect_identical(fitted(quiet_null(y ~ x, people, kinship = kinship)), expected)
  people$IID <- paste0("p", 1:40)
  dimnames(kinship) <- rep(list(pair_names(people)), 2)
  expect_equal(unname(fitted(rv_null(y ~ x, people, kinship = kinship))), unname(expected))
})
