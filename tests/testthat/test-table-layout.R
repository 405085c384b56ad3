test_that("lines above the header are passed over, and the user is told", {
  clean <- data.frame(IID = c("a", "b"), x = 1:2, y = 3:4)
  for (separator in c("\t", ",", ";", " ")) {
    for (title in c("Study 3, second wave\n\n", "Study\t\t\n", "# Made today\n# by me\n")) {
      text <- chartr("\t", separator, paste0(title, "IID\tx\ty\na\t1\t3\nb\t2\t4\n"))
      expect_message(table <- read_table_file(table_file(text)), "as its header, and passed over")
      expect_identical(table, clean)
    }
  }
})

test_that("R's row names do not shift the columns", {
  people <- data.frame(IID = c("a", "b"), y = 3:4)
  path <- local_path("people.txt")
  for (quote in c(TRUE, FALSE)) {
    for (write in c(utils::write.table, utils::write.csv)) {
      write(people, path, quote = quote)
      expect_identical(read_table_file(path)[-1], people)
    }
  }
})

test_that("a mark inside cells is not taken for the separator", {
  expect_named(read_table_file(table_file("set ids\nA x,y\nB u,v\n")), c("set", "ids"))
  expect_named(read_table_file(table_file("set,ids\nA,x;y\nB,u;v\n")), c("set", "ids"))
})

test_that("only lines above the header can be comments", {
  expect_identical(read_table_file(table_file("##a\nIID,y\n####,1\nb,2\n"))$IID, c("####", "b"))
})
