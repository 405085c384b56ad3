test_that("the QQ plot sets sorted p-values against uniform order statistics", {
  points <- plot(fake_result(c(0.5, 0.001, 0.1)), "qq")$data
  expect_equal(points$observed, -log10(c(0.001, 0.1, 0.5)))
  expect_equal(10^-points$expected, c(1 - 0.5^(1 / 3), 0.5, 0.5^(1 / 3)))
  expect_equal(10^-points$upper[1], 1 - 0.975^(1 / 3))
  expect_equal(10^-points$lower[1], 1 - 0.025^(1 / 3))
})

test_that("each test is ranked on its own", {
  points <- plot(fake_result(c(0.5, 0.001, 0.1), test = c("a", "b", "b")), "qq")$data
  expect_equal(10^-points$expected, c(0.5, 1 - sqrt(0.5), sqrt(0.5)))
})

test_that("the adjusted quantiles are those of simulated p-values", {
  withr::local_seed(1)
  floors <- c(0, 0, 0.001, 0.04, 0.04, 0.2, 0.2, 0.2, 0.5, 1)
  draws <- apply(matrix(pmax(stats::runif(10 * 10000), floors), nrow = 10), 2, sort)
  for (level in c(0.025, 0.5, 0.975)) {
    exact <- order_statistic_quantiles(rev(floors), level)
    slack <- 4 * sqrt(level * (1 - level) / ncol(draws))
    expect_gt(min(rowMeans(draws <= exact)), level - slack)
    expect_lt(max(rowMeans(draws < exact)), level + slack)
  }
})

test_that("no p-value is expected below its minimum, which mid-p halves", {
  result <- fake_result(rep(0.2, 100), p_mid = 0.1, map = 0.2)
  expect_equal(max(plot(result, "qq")$data$upper), -log10(0.2))
  points <- plot(result, "qq", mid_p = TRUE)$data
  expect_equal(max(points$upper), 1)
  expect_equal(points$observed, rep(1, 100))
})
