ranked_variants <- function(counts = c(2, 9, 4), ...) {
  study <- withr::with_seed(1, simulate_study(counts = counts, effect = c(0, 3, 0), ...))
  rv_variants(study$g, study$null, resamples = 999, seed = 1, threads = 1)
}

test_that("printing shows the set and its leading variants", {
  lines <- printed(ranked_variants(), n = 2)
  expect_match(lines[1], "Set \"all\": aSPU p-value .* of 3 variants selected")
  expect_match(lines[3], "v2")
  expect_match(lines[5], "Showing the top 2")
  expect_false(any(grepl("Showing", printed(ranked_variants(rep(2, 12)), n = NULL))))
  expect_match(printed(ranked_variants()[c("variant", "score")])[1], "variant +score")
})

test_that("the plot has each variant's share, and the p-value without it", {
  table <- ranked_variants()
  points <- plot(table, top = 2)$data
  expect_equal(points$value, c(table$contribution[1:2], -log10(table$p_without[1:2])))
  expect_equal(points$start[3], -log10(table$p_set[1]))
  expect_error(plot(table["variant"]), "lacks rows or columns")
})

test_that("a quantitative trait and a lone variant draw without complaint", {
  local_null_device()
  expect_silent(print(plot(ranked_variants(cases = NA))))
  expect_silent(print(plot(ranked_variants(5))))
})
