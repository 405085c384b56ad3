test_that("many traits share a panel for each test, and few keep their own", {
  panels <- function(...) nrow(ggplot2::ggplot_build(plot(...))$layout$layout)
  expect_equal(panels(fake_phenome(6), "manhattan"), 2)
  expect_equal(panels(fake_phenome(6), "qq"), 2)
  expect_equal(nlevels(plot(fake_phenome(5), "manhattan")$data$test), 10)
  expect_equal(nlevels(plot(fake_phenome(6), "qq", phenome = FALSE)$data$test), 12)
})

test_that("the phenome plot marks the summary's hits, and labels them with their traits", {
  result <- phenome_with_hits()
  drawn <- plot(result, "manhattan", top = 2)
  hits <- drawn$data[drawn$data$shade == "significant", ]
  expect_setequal(paste(hits$position, hits$set), c("3 G002", "3 G005", "8 G002"))
  expect_equal(drawn$layers[[1]]$data$y, -log10(summary(result)$phenome$threshold))
  expect_equal(drawn$layers[[3]]$data$label[1:2], c("G002 (008.0)", "G002 (003.0)"))
  expect_identical(drawn$scales$get_scales("x")$labels, unique(result$trait))
})

test_that("each trait shows its ten best sets and every further hit, once", {
  result <- with_p_values(fake_phenome(), "002.0", "skato", 1e-9, sprintf("G%03d", 51:75))
  points <- plot(rbind(result, result), "manhattan")$data
  expect_equal(as.vector(table(points$trait, points$test)), c(10, 25, rep(10, 14)))
})

test_that("the pooled QQ plot is a thinned QQ plot of all the p-values", {
  withr::local_seed(1)
  result <- fake_phenome(6, 500)
  result$log10_p <- log10(stats::runif(nrow(result)))
  result$map <- 10^result$log10_p * stats::rbinom(nrow(result), 1, 0.02)
  thinned <- plot(result, "qq")$data
  whole <- plot(result[names(result) != "trait"], "qq")$data
  expect_lt(nrow(thinned), 0.4 * nrow(whole))
  columns <- c("expected", "lower", "upper")
  same <- match(thinned$observed, whole$observed)
  expect_equal(thinned[columns], whole[same, columns], ignore_attr = TRUE)
  expect_true(all(c(1:1000, 3000) %in% same))
})

test_that("a trait with unusual inflation gets a line of its own", {
  expect_length(plot(fake_phenome(), "qq")$layers, 3)
  result <- with_p_values(fake_phenome(), "002.0", "skato", inflated_p(100, 3))
  curves <- plot(result, "qq")$layers[[4]]$data
  expect_equal(levels(curves$trait), "002.0")
  expect_equal(curves$observed[curves$test == "skato"], -log10(rev(inflated_p(100, 3))))
})

test_that("awkward phenomes draw without complaint", {
  local_null_device()
  result <- with_p_values(fake_phenome(), "001.0", "skato", NA)
  result <- with_p_values(result, "002.0", "skato", inflated_p(100, 3))
  result$trait <- factor(result$trait)
  expect_silent(plot(result[c("trait", "set", "test", "p_value")], top = 0))
  expect_silent(plot(fake_phenome(70, 1), mid_p = TRUE))
  result[c("p_value", "log10_p")] <- list(1, 0)
  expect_match(plot(result, "qq")$labels$caption, "discrete")
})
