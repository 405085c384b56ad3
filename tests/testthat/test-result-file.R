awkward_names <- c(
  "a\tb", "say \"x\"", "\"", "two\nlines\r", "NA", NA, "", " x ", "007", "1e5", "Zo\u00eb \u57fa",
  "'quoted", "=1+1", "+x", "-x", "@x", "back\\tslash\\", "#x", "a,b;c%2C", "\001", "SEPT2", "\t=x"
)

test_that("names, numbers and added columns come back identical", {
  withr::local_seed(1)
  n <- length(awkward_names)
  result <- fake_result(10^-stats::runif(n, 0, 308), set = awkward_names, component = NA_character_)
  result$beta[1:7] <- c(NaN, Inf, -Inf, 5e-324, .Machine$double.xmin, .Machine$double.xmax, 1 / 3)
  result$group <- factor(awkward_names, c(rev(awkward_names), "unused"))
  result$grade <- ordered(rep_len(c("low", "high", NA), n), c("low", "high"))
  result$day <- as.Date("2024-02-28") + c(NA, 0.5, 3:n)
  result$time <- as.POSIXct("2024-03-01", tz = "Asia/Tokyo") + c(NA, 0.25, 3:n)
  result[["=odd\t\"name\""]] <- rep_len(c(TRUE, NA, FALSE), n)
  named <- result[1:3, ]
  rownames(named) <- awkward_names[1:3]
  for (each in list(result, result[c(5, 2), ], result[0, ], result["set"], named)) {
    expect_true(identical(round_trip(each), each))
    expect_true(identical(round_trip(each, "hits.tsv.gz"), each))
  }
  tiny <- fake_result(10^-stats::runif(2000, 0, 323))
  expect_true(identical(round_trip(tiny), tiny))
})

test_that("a real result comes back identical", {
  withr::local_seed(2)
  study <- simulate_study()
  result <- rv_test(study$g, list(a = study$null, b = study$null), components = TRUE, seed = 1)
  expect_true(identical(round_trip(rv_adjust(result)), rv_adjust(result)))
})

test_that("read.delim() opens the file, and no name is a formula", {
  result <- fake_result(10^-(10 * seq_along(awkward_names)), set = awkward_names)
  path <- local_path("hits.tsv")
  rv_write(result, path)
  table <- utils::read.delim(path)
  expect_identical(names(table)[seq_along(result)], names(result))
  expect_identical(table$p_value, result$p_value)
  expect_false(any(grepl("^[-=+@\t]", table$set)))
})

test_that("a file of the first version still opens", {
  path <- table_file(paste0(
    "set\tn\tp_value\tf\trarescore_1;2;s;i;d;f,1,2;i\n",
    "'=A\t1\t1e-300\t1\tr1_2076174e\n",
    "b\\tc\t2\tNA\t2\tr2_260cd58a\n"
  ))
  expected <- data.frame(set = c("=A", "b\tc"), n = 1:2, p_value = c(1e-300, NA), f = factor(1:2))
  expect_identical(rv_read(path), structure(expected, class = c("rv_result", "data.frame")))
})

test_that("a file cut anywhere is refused by name", {
  path <- local_path("hits.tsv")
  rv_write(fake_result(c(0.5, 1e-9))[c("set", "p_value")], path)
  drop_last_bytes(path, 1)
  while (file.size(path) > 0) {
    expect_error(rv_read(drop_last_bytes(path, 1)), "hits.tsv.*cut short")
  }
})

test_that("a file saved again is read rightly or refused", {
  result <- fake_result(c(1 / 3, 1e-9), set = c("SEPT2", "=A"))
  path <- local_path("hits.tsv")
  rv_write(result, path)
  lines <- readLines(path)
  reread <- function(lines) rv_read(table_file(paste0(lines, "\r\n", collapse = "")))
  expect_identical(reread(c(gsub("([^\t]+)", "\"\\1\"", lines), "\t\t")), result)
  expect_identical(reread(lines[c(1, 3, 2)]), result[2:1, ])
  changed <- list(
    sub("SEPT2", "02-Sep", lines), sub("0.33333333333333331", "0.333333333", lines),
    sub("'", "", lines), chartr("\t", ",", lines), lines[c(1, 2, 2)], paste0(lines, "\tnote"),
    sub("p_value", "p", lines)
  )
  for (each in changed) expect_error(reread(each), "table.txt.*saved again")
  expect_error(reread(sub("rarescore_1", "rarescore_2", lines)), "later rarescore")
  expect_error(reread(c("set\tp_value", "A\t1")), "not written by rv_write")
})

test_that("bad arguments are refused", {
  path <- local_path("hits.tsv")
  expect_error(rv_write(1, path), "`result` must be")
  expect_error(rv_write(fake_result(1), NA), "`path` must be")
  expect_error(rv_write(fake_result(1, extra = I(list(1))), path), "`extra` is of class")
  expect_false(file.exists(path))
})
