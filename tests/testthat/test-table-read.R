test_that("every usual way of saving a table gives the same data frame", {
  clean <- data.frame(FID = c("01", "02"), IID = c("0012", "1e5"), y = c(1.5, NA), s = c("a", "b"))
  text <- "FID\tIID\ty\ts\n01\t0012\t1.5\ta\n02\t1e5\tNA\tb\n"
  ways <- c(
    text, chartr("\t", ",", text), chartr("\t.", ";,", text), gsub("\t", "  ", text),
    gsub("\n", "\r\n", text), paste0("\ufeff", text), paste0("#", text), trimws(text),
    gsub("\n", "\n\n", text), sub("NA", "", text), sub("NA", ".", text),
    gsub("(IID|0012)", "\"\\1\"", text), chartr("\n", "\r", text), sub("\n", "\r", text),
    paste0("sep=;\n", chartr("\t.", ";,", text)), paste0("sep=|\r\n", chartr("\t", "|", text)),
    paste0(text, "\t\t\t\n \n"), gsub("\n", "\t\n", text), gsub("([ab])\n", "\\1\t\n", text),
    paste0("##source\n#", text), paste0("```tsv\n", text, "```\n"), sub("\t", " ", text)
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
    paste0("a\tb\tc\td\n", rows), paste0("a\ta\tc\n", rows)
  )
  for (text in faulty) {
    expect_error(read_table_file(table_file(text)), "table.txt", class = "rarescore_error")
  }
  whole <- table_file(paste0(c("a", 1:5000), "\n", collapse = ""), "table.gz")
  expect_error(read_table_file(drop_last_bytes(whole, 100)), "table.gz\" is cut short")
})

test_that("faults far below the first lines are found too", {
  text <- paste0("IID\ty\n", paste0("S", 1:500, "\t", 1:500, "\n", collapse = ""))
  clean <- read_table_file(table_file(paste0(text, "Zo\u00eb\t7\n")))
  for (end in c("\t\nZo\u00eb\t7\n", "  \nZo\u00eb\t7\r\t\r", "Zo\u00eb\t7\nTotal\t125257\n")) {
    expect_identical(suppressMessages(read_table_file(table_file(paste0(text, end)))), clean)
  }
  expect_message(latin <- read_table_file(table_file(paste0(text, "Zo\xeb\t7\n"))), "line 502")
  expect_identical(latin, clean)
  expect_error(read_table_file(table_file(paste0("\n", text, "S"))), "Line 503 has 1 cell, not 2")
})

test_that("a cut in the last cell is reported where it shows", {
  text <- paste0("IID\ty\n", strrep("A\t0.125\n", 20), "B\t0.375")
  expect_silent(read_table_file(table_file(text)))
  expect_warning(read_table_file(drop_last_bytes(table_file(text), 2)), "cut short.*\"0.3\"")
})

test_that("empty cells keep their place, and quoted cells their content", {
  table <- read_table_file(table_file("a\tb\tc\n1\t\t\"x \"\"y\"\"\"\nNA\tNA\tNA\n\t2\t\"p\tq\"\n"))
  expect_identical(
    table, data.frame(a = c(1L, NA, NA), b = c(NA, NA, 2L), c = c("x \"y\"", NA, "p\tq"))
  )
})
