test_that("every usual way of saving a table gives the same data frame", {
  clean <- data.frame(FID = c("01", "02"), IID = c("0012", "1e5"), y = c(1.5, NA), s = c("a", "b"))
  text <- "FID\tIID\ty\ts\n01\t0012\t1.5\ta\n02\t1e5\tNA\tb\n"
  ways <- c(
    text, chartr("\t", ",", text), chartr("\t.", ";,", text), gsub("\t", "  ", text),
    gsub("\n", "\r\n", text), paste0("\ufeff", text), paste0("#", text), trimws(text),
    gsub("\n", "\n\n", text), sub("NA", "", text), sub("NA", ".", text),
    gsub("(IID|0012)", "\"\\1\"", text)
  )
  for (way in ways) {
    expect_identical(read_table_file(table_file(way)), clean)
    expect_identical(read_table_file(table_file(way, "table.gz")), clean)
  }
})

test_that("text columns stay as written and big integers are doubles", {
  table <- read_table_file(table_file("Id,n\n007,12345678901\nNA,2\n"), text_columns = "Id")
  expect_identical(table, data.frame(Id = c("007", "NA"), n = c(12345678901, 2)))
})

test_that("accents survive a byte-order mark", {
  skip_if_not(l10n_info()[["UTF-8"]])
  table <- read_table_file(table_file("\ufeffIID,\u00e2ge\nZo\u00eb,3\n"))
  expect_identical(as.list(table), stats::setNames(list("Zo\u00eb", 3L), c("IID", "\u00e2ge")))
})

test_that("ragged, empty and cut files are errors that name the file", {
  rows <- strrep("1\t2\t3\n", 200)
  faulty <- c(
    "", "\n\n", "a\tb\tc\n", paste0("a\tb\tc\n", rows, "1\t2"), paste0("a\tb\n", rows),
    paste0("a\tb\tc\n", rows, "1\t2\t3\t4\n", rows), paste0("a\tb\tc\n1\t2\n", rows),
    paste0("a\tb\tc\td\n", rows), paste0("a\ta\tc\n", rows), paste0("title\na\tb\tc\n", rows)
  )
  for (text in faulty) {
    expect_error(read_table_file(table_file(text)), "table.txt", class = "rarescore_error")
  }
  whole <- table_file(paste0(c("a", 1:5000), "\n", collapse = ""), "table.gz")
  expect_error(read_table_file(drop_last_bytes(whole, 100)), "table.gz\" is cut short")
})
