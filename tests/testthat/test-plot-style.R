test_that("bounds are triangles, with a legend only when there is one", {
  result <- fake_result(c(1e-7, 0.5), status = c("upper_bound", "ok"))
  expect_equal(ggplot2::layer_data(plot(result, "manhattan"), 2)$shape, c(17, 16))
  expect_equal(ggplot2::layer_data(plot(result, "qq"), 3)$shape, c(17, 16))
  expect_equal(bound_scale(data.frame(kind = "bound"))$guide, "legend")
  expect_equal(bound_scale(data.frame(kind = "value"))$guide, "none")
})
