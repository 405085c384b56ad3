test_that("more than five traits are a phenome, unless the user says otherwise", {
  expect_null(summary(fake_phenome(5))$phenome)
  expect_equal(summary(fake_phenome(6))$phenome$n_traits, c(6, 6))
  expect_null(summary(fake_phenome(6), phenome = FALSE)$phenome)
  expect_equal(summary(fake_phenome(2), phenome = TRUE)$phenome$n_traits, c(2, 2))
  expect_error(summary(fake_scan(), phenome = TRUE), "`trait`", class = "rarescore_error")
  expect_error(summary(fake_phenome(), phenome = "yes"), "`phenome`", class = "rarescore_error")
})

test_that("a phenome's summary still holds each trait's own", {
  result <- phenome_with_hits()
  whole <- summary(result)
  apart <- summary(result, phenome = FALSE)
  expect_identical(unclass(whole)[names(apart)], unclass(apart))
  alone <- lapply(split(result, result$trait), function(own) summary(own)$tests)
  expect_equal(whole$tests, do.call(rbind, alone), ignore_attr = TRUE)
})

test_that("hits pass a threshold over all traits", {
  found <- summary(phenome_with_hits(), top = 2)
  expect_equal(found$phenome$test, c("skato", "burden"))
  expect_equal(found$phenome$n_effective, c(800, 800))
  expect_equal(found$phenome$n_hits, c(3, 0))
  expect_equal(sum(found$tests$n_significant), 4)
  expect_identical(found$hits$trait, c("008.0", "003.0", "003.0"))
  expect_equal(found$hits$log10_p, c(-12, -9, -7))
  expect_identical(found$pairs$trait[1:3], c("008.0", "003.0", "001.0"))
  expect_equal(found$pairs$test, rep(c("skato", "burden"), each = 2))
  leaders <- found$traits[found$traits$n_hits > 0, ]
  expect_equal(as.list(leaders[c("trait", "n_hits", "set", "log10_p")]), list(
    trait = c("003.0", "008.0"), n_hits = 2:1, set = c("G002", "G002"), log10_p = c(-9, -12)
  ))
})

test_that("sets that cannot reach the threshold do not count, and masks make one hit", {
  result <- phenome_with_hits()
  result$map[result$trait %in% c("004.0", "005.0")] <- 0.004
  expect_equal(summary(result)$phenome$n_effective, c(600, 600))
  masked <- summary(rbind(result, result))
  expect_equal(masked$phenome$n_hits, c(3, 0))
  expect_equal(nrow(masked$hits), 6)
  expect_equal(anyDuplicated(masked$pairs[c("trait", "set", "test")]), 0)
})

test_that("inflation is unusual only if it is large and beyond chance", {
  unusual <- function(n_sets, inflation) {
    result <- fake_phenome(6, n_sets)
    traits <- summary(with_p_values(result, "002.0", "skato", inflated_p(n_sets, inflation)))$traits
    paste(traits$trait, traits$test)[traits$unusual]
  }
  expect_equal(unusual(100, 2.5), "002.0 skato")
  expect_equal(unusual(100, 0.2), "002.0 skato")
  expect_length(unusual(100, 1.4), 0)
  expect_equal(unusual(1000, 1.4), "002.0 skato")
  many_sets <- data.frame(test = "skat", n_sets = 1e5, n_tested = 1e5, inflation = c(1.08, 1.12))
  expect_equal(has_unusual_inflation(many_sets, 0.05), c(FALSE, TRUE))
})

test_that("null traits are called unusually inflated as often as stated", {
  withr::local_seed(1)
  inflation <- replicate(4000, genomic_inflation(log10(stats::runif(51))))
  tests <- data.frame(test = rep(1:1000, 4), n_sets = 51, n_tested = 51, inflation = inflation)
  called <- sum(has_unusual_inflation(tests, 0.1) & inflation > 1)
  expect_gt(stats::binom.test(called, 4000, 0.1 / 2 / 4)$p.value, 0.01)
})

test_that("the printed summary has a part for each test, and names the traits that stand out", {
  withr::local_options(width = 200)
  result <- with_p_values(phenome_with_hits(), "002.0", "burden", inflated_p(100, 0.2))
  result <- with_p_values(result, "004.0", "burden", NA)
  result <- with_p_values(result, "005.0", "burden", 1)
  lines <- trimws(printed(summary(result)))
  expect_equal(setdiff(c(
    "skato: 8 traits, 100 sets, 800 p-values",
    "Significant over all traits: 3 trait-set pairs at p < 6.2e-05 (0.05 / 800 effective tests)",
    "Traits with hits (2): \"003.0\" (2), \"008.0\" (1)",
    "Traits without a p-value (1): \"004.0\"",
    "Traits with unusual inflation (1): \"002.0\" (0.20)"
  ), lines), character())
  expect_match(lines, "not measurable for 1 trait with discrete p-values", all = FALSE)
  expect_match(lines, "^008.0 +G002 .* 1.0e-12", all = FALSE)
  expect_lt(length(printed(summary(fake_phenome(100, 20)))), 30)
})

test_that("awkward phenomes are summarised without complaint", {
  result <- fake_phenome()
  expect_silent(printed(summary(result[c("trait", "set", "test", "p_value")], top = 0)))
  expect_silent(printed(summary(result[result$set == "G001", ], mid_p = TRUE, top = Inf)))
  expect_equal(printed(summary(result[0, ], phenome = TRUE)), "No tests to summarise.")
  result$trait <- factor(result$trait)
  result[c("p_value", "log10_p")] <- NA_real_
  expect_match(printed(summary(result)), "without a p-value (8)", fixed = TRUE, all = FALSE)
})

test_that("print() puts the strongest of many traits first", {
  lines <- printed(phenome_with_hits(), n = 3)
  expect_equal(substr(lines[3:5], 1, 5), c("008.0", "003.0", "001.0"))
  expect_match(lines[6], "best row of each of the top 3 traits")
})
