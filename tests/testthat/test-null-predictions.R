withr::local_seed(2)
cohort <- predicted_cohort(1500)
people <- cohort$people
loco <- cohort$loco
fit <- function(predictions, data = people, formula = case ~ x1, ...) {
  rv_null(formula, data, predictions = predictions, ...)
}
expect_holds <- function(null, expected = loco[, "2"]) {
  expect_lt(max(abs(held_prediction(null, "2") - expected)), 1e-8)
}

test_that("the model's own fit is without the predictions, and it says so", {
  expect_silent(null <- fit(loco))
  expect_identical(coef(null), coef(rv_null(case ~ x1, people)))
  expect_identical(fitted(null), fitted(rv_null(case ~ x1, people)))
  expect_output(print(null), "leaves out its chromosome \\(3 given\\)\ncoef.*without predictions")
  expect_holds(fit(loco, formula = glm(case ~ x1, binomial, people)))
})

test_that("a matrix or a data frame is matched by ID, or by position without IDs", {
  shuffled <- loco[sample(1500), ]
  expect_holds(fit(shuffled))
  expect_holds(fit(as.data.frame(shuffled)))
  expect_holds(fit(data.frame(FID = 0, IID = rownames(shuffled), shuffled, row.names = NULL)))
  unnamed <- replace(people[-1], "x1", list(replace(people$x1, 7, NA)))
  expect_holds(suppressMessages(fit(loco, unnamed)), loco[-7, "2"])
  expect_error(fit(loco[-1, ], people[-1]), "1,499 rows and the data have 1,500")
  expect_error(fit(`rownames<-`(loco, NULL)), "has none to match")
  expect_error(fit(rbind(loco, loco[1, , drop = FALSE])), "twice in the predictions: \"S0001\"")
})

test_that("a table that is not of samples by chromosomes is refused", {
  expect_error(fit(loco[, 1]), "must be NULL, one path")
  expect_error(fit(t(loco)), "samples in columns")
  expect_error(fit(`colnames<-`(loco, NULL)), "have no names")
  expect_error(fit(cbind(loco, age = 1)), "not named by a chromosome: \"age\"")
  expect_error(fit(cbind(loco, chr1 = 1)), "Several columns .* chromosome \"1\"")
  expect_error(fit(cbind(loco, "4" = NA)), "\"4\" are all missing")
  expect_error(fit(replace(loco, 5, Inf)), "infinite")
  expect_error(fit(loco, formula = event ~ x1, family = "poisson"), "and this is a count")
})

test_that("regenie's files are read, kept once at four bytes a value, and not needed again", {
  path <- loco_file(loco_lines(cohort))
  expect_silent(null <- fit(path))
  expect_holds(null)
  expect_identical(vapply(null$predictions$values, typeof, ""), rep("integer", 4))
  expect_identical(fit(loco_file(loco_lines(cohort), "a.loco.gz")), null)
  expect_identical(fit(loco_file(paste0(gsub(" ", "\t", loco_lines(cohort)), "\r"))), null)
  unlink(path)
  scan <- function(null) quiet_scan(cohort$genotypes, null, cohort$sets, "burden", "asymptotic")
  expect_identical(scan(unserialize(serialize(null, NULL))), scan(fit(loco)))
  expect_identical(packed_prediction(c(pi, NA)), c(pi, NA))
  expect_identical(packed_prediction(c(30, 1)), c(30, 1))
})

test_that("a .prs file serves every set, with a warning", {
  lines <- loco_lines(cohort)
  expect_warning(null <- fit(loco_file(c(lines[1], sub("^23", "0", lines[24])))), "whole genome")
  people$whole <- signif(rowSums(cohort$parts), 6)
  run <- function(null) quiet_test(cohort$g, null, "skat", "asymptotic")
  expect_same_rows(run(null), run(rv_null(case ~ x1 + offset(whole), people)))
})

test_that("a list gives the trait's file, which is also looked for beside it", {
  path <- loco_file(loco_lines(cohort), "step 1.loco.gz")
  listing <- function(...) {
    list <- file.path(dirname(path), "step1_pred.list")
    writeLines(c(...), list)
    list
  }
  expect_holds(expect_silent(fit(listing("y /gone/other.loco", paste("case", path)))))
  expect_holds(expect_silent(fit(listing("case step 1.loco.gz"))))
  expect_message(null <- fit(listing("case /gone/step 1.loco")), "so read .*step 1.loco.gz")
  expect_holds(null)
  expect_error(fit(listing("case /gone/b.loco")), "neither there nor beside the list")
  expect_error(fit(listing("Y1 a.loco", "Y2 b.loco")), "no predictions for `case`.*\"Y1\", \"Y2\"")
  expect_error(fit(listing("case a.loco", "case b.loco")), "more than one line")
  expect_error(fit(listing("case step1_pred.list")), "does not start with FID_IID")
  expect_error(fit(listing("sample 1 2", "A 0.1 0.2")), "neither a .loco file")
  skip_if_not_installed("survival")
  expect_holds(fit(listing(paste("time", path)), formula = Surv(time, event) ~ x1))
})

test_that("a file with a row for each sample is read, directly or from a list", {
  data <- transform(people, IID = sprintf("%05d", seq_along(IID)))
  rows <- paste(0, data$IID, loco[, 1], loco[, 2], loco[, 3])
  path <- loco_file(c("FID IID Chr1 Chr2 Chr3", rev(rows)), "step1.loco.prs")
  expect_holds(expect_silent(fit(path, data)))
  expect_holds(fit(loco_file(paste("case", path), "pred.list"), data))
  turned <- c("chr1,chr2,iid", paste(loco[, 1], loco[, 2], data$IID, sep = ","))
  expect_holds(fit(loco_file(turned, "turned.csv"), data))
  turned[3] <- paste0("about", turned[3])
  expect_error(fit(loco_file(turned, "turned.csv"), data), "not numbers, such as \"about")
  expect_error(fit(path, data[names(data) != "IID"]), "The data have no sample IDs")
})

test_that("a file that is cut short or damaged is refused", {
  lines <- loco_lines(cohort)
  cut <- function(count, name = "a.loco") {
    path <- loco_file(lines, name)
    writeBin(readBin(path, "raw", file.size(path) - count), path)
    fit(path)
  }
  expect_error(cut(3), "cut short in its last value")
  expect_error(cut(500), "values for 1,500 samples in the row for chromosome \"23\"")
  expect_error(cut(500, "a.loco.gz"), class = "rarescore_error")
  expect_error(fit(loco_file(lines[1])), "a header but no predictions")
  expect_error(fit(loco_file(sub("^2 [^ ]+", "2 0,5", lines))), "\"0,5\", which is no number")
  expect_warning(null <- fit(loco_file(lines[1:3])), "stops at chromosome 2")
  expect_error(rv_scan(cohort$genotypes, null, cohort$sets), "no row for chromosome \"3\"")
})

test_that("FID_IID is matched with or without the data's families", {
  named <- function(families, individuals, has_families = TRUE) {
    data <- replace(people, "IID", list(individuals))
    if (has_families) data$FID <- families
    lines <- loco_lines(cohort, paste0(families, "_", individuals))
    suppressMessages(fit(loco_file(lines), data))
  }
  families <- paste0("F_", rep(1:750, each = 2))
  expect_holds(named(families, people$IID))
  expect_holds(named(families, paste0("a_", people$IID), FALSE))
  expect_holds(named(paste0("a_", 1:1500), paste0("a_", 1:1500), FALSE))
  expect_holds(named(0, 1:1500, FALSE))
  expect_holds(named(families, rep(1:2, 750)))
  shared <- loco_file(loco_lines(cohort, paste0(families, "_", c("S0001", people$IID[-2]))))
  expect_error(fit(shared), "\"S0001\" could be any of|twice")
  expect_error(named(families, c("1_A", "A", 3:1500), FALSE), "could (be|have) any of")
  other_families <- loco_file(loco_lines(cohort, paste0(families, "_", people$IID)))
  expect_error(fit(other_families, cbind(people, FID = people$family)), "share no sample ID")
  lower <- replace(people, "IID", list(tolower(people$IID)))
  expect_error(fit(loco_file(loco_lines(cohort)), lower), "share no sample ID(.|\n)*letter case")
  expect_error(fit(shared, people[-1]), "no sample IDs")
})

test_that("samples that are absent or NA are left out and counted", {
  said <- messages_of(null <- fit(replace(loco, 1510:1511, NA)[-(1:3), ]))
  expect_match(said, "3 samples of 1,500 that the predictions lack.*\nLeft out 2 samples .* NA")
  expect_holds(null, loco[-c(1:3, 10:11), "2"])
  expect_identical(coef(null), coef(rv_null(case ~ x1, people[-c(1:3, 10:11), ])))
  expect_warning(fit(loco[1:600, ]), "Left out 900 samples")
  expect_error(fit(loco[1:800, ], people[701:1500, ]), "other samples: they cover 100 of the 800")
})

test_that("predictions of another trait, or of its opposite, are refused", {
  shuffled <- `rownames<-`(loco, sample(people$IID))
  for (formula in c(case ~ x1, y ~ x1, if (requireNamespace("survival")) Surv(time, event) ~ x1)) {
    expect_silent(fit(loco, formula = formula))
    expect_error(fit(shuffled, formula = formula), "do not predict")
    expect_error(fit(-loco, formula = formula), "go against")
  }
  expect_warning(fit(5 * loco, formula = y ~ x1), "not on the scale of `y`.*\n.*deviations")
})

test_that("weak predictions and small studies are not refused", {
  for (n in c(30, 100, 1500)) {
    for (spread in c(0, 0.02, 0.2, 0.6)) {
      weak <- matrix(rnorm(n, sd = spread), dimnames = list(NULL, "1"))
      expect_silent(for (trial in 1:5) {
        fit(weak, data.frame(y = drop(weak) + rnorm(n, sd = sqrt(1 - spread^2))), y ~ 1)
        fit(weak, data.frame(y = rbinom(n, 1, plogis(weak - 0.5))), y ~ 1)
      })
    }
  }
})
