test_that("chromosomes stand in natural order, with or without a prefix", {
  axis <- genome_axis(fake_result(rep(0.5, 6), chrom = c("chrX", "10", "MT", "chr2", "Un", "Y")))
  expect_equal(axis$labels, c("2", "10", "X", "Y", "MT", "Un"))
  expect_equal(order(axis$position), c(4, 2, 1, 6, 3, 5))
})

test_that("positions beyond the range of an integer do not overflow", {
  start <- c(2000000000L, 1L, 2000000000L, 1L)
  axis <- genome_axis(fake_result(rep(0.5, 4), chrom = c(1, 1, 2, 2), start = start, end = start))
  expect_equal(order(axis$position), c(2, 1, 4, 3))
})

test_that("one chromosome is drawn in megabases", {
  axis <- genome_axis(fake_result(c(0.5, 0.1), chrom = "chr22"))
  expect_equal(axis$position, c(1.025, 2.025))
  expect_match(axis$title, "chromosome 22")
})

test_that("sets of unknown position come last, or in table order when all are unknown", {
  axis <- genome_axis(fake_result(rep(0.5, 4), chrom = c(NA, "1", "1", "3"), start = c(1:3, NA)))
  expect_equal(axis$labels, c("1", "?"))
  expect_equal(order(axis$position), c(2, 3, 1, 4))
  expect_equal(genome_axis(fake_result(rep(0.5, 3), chrom = NA))$position, 1:3)
})

test_that("each test has a panel with the summary's threshold and its own top sets", {
  scan <- fake_scan()[-(2:50), ]
  scan$map[scan$p_value > 0.8] <- 0.2
  figure <- plot(scan, "manhattan", alpha = 0.01, top = 1)
  thresholds <- summary(scan, alpha = 0.01)$tests$threshold
  expect_equal(ggplot2::layer_data(figure, 1)$yintercept, -log10(thresholds))
  labels <- ggplot2::layer_data(figure, 3)
  expect_equal(labels$label[order(labels$PANEL)], c("G099", "G001"))
  expect_equal(figure$data$set[figure$data$shade == "significant"], c("G099", "G001"))
})
