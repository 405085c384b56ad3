phenome <- function(n = 600) {
  withr::local_seed(11)
  data <- data.frame(
    IID = sprintf("s%04d", sample(n)), age = sample(40:50, n, TRUE), sex = rbinom(n, 1, 0.5),
    centre = sample(c("a", "b", "c"), n, TRUE), pc = rnorm(n)
  )
  gaps <- function(values) replace(values, sample(n, 30), NA)
  data$`008.6` <- gaps(rbinom(n, 1, plogis(data$pc - 1)))
  data$`21001-0.0` <- gaps(round(rnorm(n, data$age / 10), 3))
  data$skewed <- gaps(rexp(n) * exp(data$sex + data$pc / 2))
  data$women <- ifelse(data$sex == 1, rbinom(n, 1, 0.2), NA)
  data$men <- (1 - data$sex) * rbinom(n, 1, 0.2)
  data$two_centres <- ifelse(data$centre == "a", NA, rbinom(n, 1, 0.3))
  data$grade <- gaps(ordered(sample(4, n, TRUE)))
  data$visits <- gaps(rnbinom(n, mu = 3, size = 1))
  data$falls <- gaps(rpois(n, 1))
  data$time <- gaps(rexp(n) * exp(data$sex))
  data$event <- rbinom(n, 1, 0.4)
  data$age[1:5] <- NA
  data
}

every_trait <- list(
  "008.6", "21001-0.0", "skewed", "women", "men", "two_centres", "grade", "visits", "falls",
  onset = ~ Surv(time, event), logged = ~ log(skewed)
)
count_families <- c(visits = "negbin", falls = "poisson")

# The oracle: the same model from rv_null().
alone <- function(null, data, ...) {
  without_remarks(rv_null(stats::as.formula(null$formula), data, family = null$family, ...))
}

sibling_pairs <- function(data) {
  data.frame(ID1 = data$IID[1:150], ID2 = data$IID[151:300], kinship = 0.25)
}

test_that("each trait expands, silently, to the model of rv_null()", {
  skip_if_not_installed("survival")
  data <- phenome()
  for (covariates in c(~ age + sex + centre + pc, ~ sex + age, ~ pc + strata(centre), ~1)) {
    nulls <- without_remarks(rv_nulls(covariates, data, every_trait, family = count_families))
    expect_length(nulls, length(every_trait))
    for (name in names(nulls)) {
      null <- expect_silent(nulls[[name]])
      expect_identical(null, alone(null, data))
    }
  }
})

test_that("`variance` and `rank_normal` apply to the quantitative traits", {
  data <- phenome()
  data$centre[10:20] <- NA
  for (variance in c(NULL, ~1, ~centre)) {
    nulls <- without_remarks(rv_nulls(
      ~ age + sex, data, c("008.6", "skewed"), variance = variance, rank_normal = TRUE
    ))
    expect_identical(nulls[[1]], alone(nulls[[1]], data))
    expect_identical(nulls[[2]], alone(nulls[[2]], data, variance = variance, rank_normal = TRUE))
  }
})

test_that("relatives are shared, from a kinship or a random effect", {
  skip_if_not_installed("lme4")
  data <- phenome()
  data[151:300, 6:8] <- data[c(1:100, 351:400), 6:8]
  data$family <- c(1:150, 1:450)
  kinship <- sibling_pairs(data)
  traits <- c("008.6", "21001-0.0", "skewed")
  related <- without_remarks(rv_nulls(~ sex + pc, data, traits, kinship = kinship))
  grouped <- without_remarks(rv_nulls(~ sex + pc + (1 | family), data, traits))
  for (name in traits) {
    expect_equal(related[[name]]$engine, alone(related[[name]], data, kinship = kinship)$engine)
    expect_equal(grouped[[name]]$engine, alone(grouped[[name]], data)$engine, tolerance = 1e-6)
  }
  expect_identical(related[[1]]$engine$dependence$type, "copula")
})

test_that("a trait that cannot be fitted is reported and left out", {
  data <- phenome()[c("IID", "sex", "pc", "008.6", "centre")]
  data[c("none", "nil", "absent")] <- list(0, 0, NA)
  held <- held_remarks(rv_nulls(~ sex + pc, data))
  nulls <- held$value
  expect_named(nulls, "008.6")
  warnings <- vapply(Filter(function(x) x$is_warning, held$remarks), `[[`, "", "text")
  expect_length(warnings, 3)
  expect_match(warnings[2], "left out. The trait `none` is constant.*2 traits in all")
  table <- summary(nulls)
  expect_identical(table$trait, c("008.6", "centre", "none", "nil", "absent"))
  expect_identical(table$n, c(570L, NA, NA, NA, NA))
  expect_identical(table$n_cases[1], as.integer(sum(data$`008.6`, na.rm = TRUE)))
  expect_match(table$remarks[1], "Left out 30 samples")
  expect_match(table$failure[2], "Cannot tell the cases")
  expect_error(nulls$nil, "was left out.*constant")
  expect_output(print(nulls), "1 with a binary trait.*4 left out")
  expect_error(rv_nulls(~sex, data, "none"), "No trait could be fitted.*constant")
})

test_that("it acts as a named list, and can be saved", {
  data <- phenome()
  nulls <- without_remarks(rv_nulls(~ sex + centre, data, c(a = "008.6", "skewed", "men")))
  expect_named(nulls, c("a", "skewed", "men"))
  expect_identical(trait_families(nulls), c(a = "binomial", skewed = "gaussian", men = "binomial"))
  expect_identical(nulls[-1]$men, nulls[[3]])
  expect_identical(lapply(nulls, nobs), list(a = 570L, skewed = 570L, men = 600L))
  expect_identical(as.list(unserialize(serialize(nulls, NULL))), as.list(nulls))
  expect_error(nulls$skew, "no trait \"skew\"")
  expect_error(nulls[4], "no such trait")
  expect_error(nulls[c(1, 1)], "chosen twice")
  expect_error(nulls$a <- NULL, "cannot be assigned")
  expect_error(structure(nulls, version = 99L)[[1]], "later rarescore")
})

test_that("a further trait adds few bytes, and the caller's data none", {
  size <- function(traits) {
    data <- phenome(5000)
    length(serialize(without_remarks(rv_nulls(~ sex + centre + pc, data, traits)), NULL))
  }
  one <- size("men")
  expect_lt(one, 5000 * 120)
  expect_lt(size(c("men", "008.6")) - one, 5000 * 2)
  expect_lt(size(c("men", "skewed")) - one, 5000 * 10)
})

test_that("bad arguments are refused by name", {
  data <- phenome()
  expect_error(rv_nulls(men ~ sex, data), "`covariates`")
  expect_error(rv_nulls(~., data), "cannot have a dot")
  expect_error(rv_nulls(~sex, data, 3), "`traits`")
  expect_error(rv_nulls(~sex, data, c("men", "mne")), "the data lack: \"mne\"")
  expect_error(rv_nulls(~sex, data, c("men", "men")), "same name")
  expect_error(rv_nulls(~sex, data, "men", family = c(man = "poisson")), "not traits")
  expect_error(rv_nulls(~sex, data, "sex"), "also a covariate")
  expect_error(rv_nulls(~sex, data[c("IID", "sex")]), "no column but")
  expect_error(rv_nulls(~sex, data, "men", predictions = diag(2)), "`predictions`")
})

test_that("a matched trait is what match_samples() gives", {
  skip_if_not_installed("survival")
  data <- phenome()
  nulls <- without_remarks(
    rv_nulls(~ age + sex + centre, data, every_trait, family = count_families)
  )
  for (ids in list(rev(data$IID), c("other", data$IID[-(20:60)]))) {
    counts <- matrix(0:1, length(ids), 2, dimnames = list(ids, c("v", "w")))
    genotypes <- rv_genotypes(counts)
    expect_message(matched <- match_nulls(nulls, genotypes), "595 with complete covariates")
    expect_setequal(ids[matched$rows], intersect(ids, data$IID[-(1:5)]))
    for (index in seq_along(nulls)) {
      expect_identical(
        without_remarks(matched_trait(matched, index)),
        without_remarks(match_samples(nulls[[index]], genotypes))
      )
    }
  }
})

test_that("the fingerprint sees the values, and not the order of the rows", {
  data <- phenome()
  print_of <- function(data) {
    nulls_fingerprint(without_remarks(rv_nulls(~ sex + centre, data, c("men", "skewed"))))
  }
  expect_identical(print_of(data[600:1, ]), print_of(data))
  expect_false(identical(print_of(transform(data, men = rev(men))), print_of(data)))
})

test_that("predictions are read from their files when a trait is expanded", {
  data <- phenome()[-(1:5), ]
  folder <- withr::local_tempdir()
  loco <- file.path(folder, "one.loco")
  values <- paste(round(sin(seq_len(590)) / 50, 4), collapse = " ")
  header <- paste(c("FID_IID", paste0("0_", data$IID[1:590])), collapse = " ")
  writeLines(c(header, paste(1:23, values)), loco)
  listing <- file.path(folder, "step1_pred.list")
  writeLines(paste("008.6", loco), listing)
  expect_warning(
    nulls <- suppressMessages(rv_nulls(~pc, data, c("008.6", "men"), predictions = listing)),
    "`men` is fitted without predictions"
  )
  null <- expect_silent(nulls[[1]])
  expect_identical(null, alone(null, data, predictions = listing))
  expect_length(null$predictions$columns, 23)
  expect_null(nulls$men$predictions)
  expect_error(rv_nulls(~pc, data, "men", predictions = loco), "predictions of one trait")
  cat("\n", file = loco, append = TRUE)
  expect_error(nulls[[1]], "has changed since")
})

test_that("remarks of one kind are said once, and a warning stays one", {
  said <- function(...) held_remarks(list(...))$remarks
  held <- held_remarks(report_over_traits(list(
    a = said(inform("Lost 1 sample of `a`: \"x\"."), warn("Odd.")), none = list(),
    b = said(inform("Lost 2,000 samples of `b`: \"y\", \"z\", ...."))
  )))
  expect_identical(held$remarks, said(
    inform(
      "Trait \"a\": Lost 1 sample of `a`: \"x\".",
      "Likewise for 2 traits in all (\"a\", \"b\")."
    ),
    warn("Trait \"a\": Odd.")
  ))
  expect_silent(report_over_traits(list(a = list())))
})

test_that("packing loses nothing", {
  withr::local_seed(1)
  for (values in list(
    1, c(0, 1, NA), rep(-Inf, 9), c(rep(0, 2000), 1:20), c(rep(0, 2000), 1:300), 1:999,
    c(NA, round(rnorm(999), 4)), rnorm(999), c(1:999, 3e9), integer()
  )) {
    expect_identical(unpacked_values(packed_values(values)), values)
  }
})
