test_that("crowded labels stay inside the panel and off each other", {
  withr::local_seed(1)
  for (corner in list(c(0, 0), c(50, 20), c(95, 35))) {
    x <- corner[1] + stats::runif(6, 0, 5)
    y <- corner[2] + stats::runif(6, 0, 5)
    boxes <- place_labels(x, y, widths = rep(14, 6), height = 3, panel = c(100, 40))
    expect_true(all(boxes$x >= 7 & boxes$x <= 93 & boxes$y >= 1.5 & boxes$y <= 38.5))
    expect_true(all(stats::dist(boxes$x) >= 14 | stats::dist(boxes$y) >= 3))
  }
})

test_that("a lone label sits just above its point", {
  box <- place_labels(50, 20, widths = 14, height = 3, panel = c(100, 40))
  expect_equal(c(box$x, box$y), c(50, 23.1))
})

test_that("a label without room is left off", {
  expect_true(is.na(place_labels(5, 5, widths = 14, height = 3, panel = c(10, 10))$x))
  local_null_device(width = 1, height = 1.5)
  expect_silent(print(plot(fake_scan(), "manhattan")))
})

test_that("zooming in past every labelled set draws no label", {
  local_null_device()
  expect_s3_class(label_grob(data.frame(x = 0.5, y = 1.4, label = "A")), "null")
})
