test_that("every encoding and line end gives the same lines and table", {
  lines <- c("IID\ty", "", "Zo\u00eb\t1")
  table <- data.frame(IID = "Zo\u00eb", y = 1L)
  ways <- expand.grid(
    end = c("\n", "\r\n", "\r"), encoding = c("UTF-8", "UTF-16LE", "UTF-16BE", "latin1"),
    mark = c("", "\ufeff"), name = c("text.txt", "text.gz"), stringsAsFactors = FALSE
  )
  ways <- ways[ways$encoding != "latin1" | ways$mark == "", ]
  for (way in split(ways, seq_len(nrow(ways)))) {
    text <- paste0(way$mark, paste0(lines, way$end, collapse = ""))
    path <- encoded_file(text, way$encoding, way$name)
    expect_identical(suppressMessages(read_text_lines(path)), lines)
    expect_identical(suppressMessages(read_table_file(path)), table)
  }
  expect_identical(read_text_lines(table_file("")), character())
})

test_that("a guessed code page is reported, and one that cannot be guessed is refused", {
  expect_message(read_text_lines(encoded_file("a\nZo\u00eb", "latin1")), "Latin-1.*line 2")
  expect_error(read_text_lines(encoded_file("a\n\u0413\u0435\u043d", "CP1251")), "encoding.*line 2")
})

test_that("what is not whole text is refused by name", {
  cut <- drop_last_bytes(encoded_file("\ufeffabc\n", "UTF-16LE"), 1)
  expect_error(read_text_lines(cut), "text.txt\" is UTF-16LE text that is cut short")
  expect_error(read_text_lines(table_file("PK\003\004", "a.xlsx")), "a.xlsx\" is a spreadsheet")
  path <- local_path("zeros.txt")
  writeBin(c(charToRaw("a\tb\n1\t2\n"), raw(9)), path)
  expect_error(read_table_file(path), "zero bytes")
})
