# The stored reproductions in inst/papers must be what today's code gives.

papers <- new.env()
sys.source(system.file("papers", "jobs.R", package = "rarescore"), papers)

# Some quick jobs of each paper.
recomputed <- list(
  "pan-2014" = c("S2 0", "4 RRAS"), "han-pan-2010" = "9 OR=1.8",
  "lin-tang-2011" = c("3 equal n=500", "genes"),
  "lee-2016" = c("table 1", "figure 5"), "urrutia-2015" = "4 n=1000"
)

for (paper in names(recomputed)) {
  test_that(sprintf("the stored results of %s are those of its script", paper), {
    skip_on_cran()
    withr::local_preserve_seed()
    jobs <- papers$paper_jobs(paper)
    stored <- papers$read_stored(paper)
    expect_setequal(unlist(lapply(stored, `[[`, "job")), names(jobs))
    for (job in jobs[recomputed[[paper]]]) {
      kept <- stored[[job$part]]
      kept <- kept[kept$job == job$name, ]
      fresh <- utils::type.convert(papers$run_job(job), as.is = TRUE)
      if (!is.null(kept$p_value)) {
        expect_ratio(fresh$p_value, kept$p_value, 1e-6)
      }
      expect_equal(fresh, kept, ignore_attr = TRUE)
    }
  })
}

test_that("each published row is on a line of its paper", {
  texts <- list.files(file.path(shared_data(), "..", "papers"), full.names = TRUE)
  # The columns of the table that make a printed row.
  by_setting <- c("table", "setting", "alpha")
  rows_of <- list(
    "pan-2014" = function(x) {
      is_by_test <- x$replicates == 1000 & x$table != "S7"
      ifelse(is_by_test, paste(x$table, x$test), do.call(paste, x[by_setting]))
    },
    "han-pan-2010" = function(x) do.call(paste, x[by_setting]),
    "lin-tang-2011" = function(x) do.call(paste, x[by_setting]),
    "urrutia-2015" = function(x) paste(x$table, x$setting, sub(".* ", "", x$test)),
    "lee-2016" = function(x) paste(x$study, x$mask)
  )
  for (paper in names(rows_of)) {
    path <- texts[startsWith(basename(texts), paper)]
    lines <- readLines(path, encoding = "UTF-8", warn = FALSE)
    # Lee's counts have their percentages beside them.
    lines <- gsub("\\([0-9]+\\\\?%\\)", "", lines)
    numbers <- regmatches(lines, gregexpr("[0-9]*[.]?[0-9]+", lines))
    as_line <- function(values) paste("", paste(as.numeric(values), collapse = " "), "")
    printed <- vapply(numbers, as_line, "")
    published <- utils::read.csv(papers$papers_file("published", paste0(paper, ".csv")))
    values <- if (is.null(published$value)) published$genes else published$value
    rows <- vapply(split(values, rows_of[[paper]](published)), as_line, "")
    is_found <- vapply(rows, function(row) any(grepl(row, printed, fixed = TRUE)), NA)
    expect_identical(names(rows)[!is_found], character())
  }
})
