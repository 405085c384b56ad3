library(testthat)
library(rarescore)

test_check("rarescore")
