test_that("each coding is read as meant, and its cases and controls are counted", {
  codings <- list(
    c(1, 1, 2, 2, 0, -9), c(0, 0, 1, 1, -9, NA), c("Control", "CONTROL", "case", "Case ", "", "-9"),
    c("no", "No", "YES", "yes", "unknown", "."), c("false", "FALSE", "True", "true", NA, "n/a"),
    c("1", "1", "2", "2", "0", "-9"), factor(c("control", "Control", "CASE", "case", NA, ""))
  )
  for (coding in codings) {
    people <- data.frame(y = coding[c(1:6, 1:2, 1:3)])
    said <- capture_messages(null <- rv_null(y ~ 1, people))
    expect_match(said, "as a case: 3 cases and 6 controls", all = FALSE)
    expect_identical(null$y[order(null$rows)], c(0, 0, 1, 1, 0, 0, 0, 0, 1))
  }
  expect_message(rv_null(y ~ 1, table_file("y\n0\n1\n0\n")), "1 case and 2 controls")
  expect_error(rv_null(y ~ 1, data.frame(y = c("case", "control", "maybe"))), "Cannot tell")
})

test_that("a code for missing among measurements is reported", {
  people <- data.frame(q = sin(1:40), age = 30 + 1:40, wide = -20:19)
  coded <- function(name, code) replace(people, name, list(replace(people[[name]], 1:2, code)))
  expect_warning(rv_null(q ~ 1, coded("q", -9), "gaussian"), "`q` is -9 for 2 samples")
  expect_warning(rv_null(q ~ poly(age, 2), coded("age", -9)), "`age` is -9 for 2 samples")
  expect_warning(rv_null(q ~ ., coded("age", -999)[1:2]), "`age` is -999")
  expect_message(rv_null(wide ~ 1, people), "`wide` is -9 for 1 sample")
  expect_silent(rv_null(q ~ 1, coded("age", -9)))
})
