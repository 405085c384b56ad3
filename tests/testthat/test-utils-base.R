test_that("an absent package is named, with the command that installs it", {
  expect_error(need_package("absent.package", "this"), 'install.packages\\("absent.package"')
  expect_error(need_bioconductor("absent.package", "this"), 'BiocManager::install\\("absent')
})
