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
