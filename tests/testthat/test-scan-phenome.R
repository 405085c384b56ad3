# Traits of several types, which differ in who is missing. Some people have no genotypes.
small_phenome <- function(ids = sprintf("S%03d", 1:301)) {
  withr::local_seed(2)
  n <- length(ids) + 9
  gappy <- function(values) replace(values, stats::runif(n) < 0.2, NA)
  people <- data.frame(
    IID = c(ids, paste0("absent", 1:9)), age = stats::rnorm(n),
    "008.6" = gappy(stats::rbinom(n, 1, 0.3)),
    size = gappy(stats::rnorm(n)), "a/b" = stats::rexp(n), Size = stats::rbinom(n, 1, 0.1),
    check.names = FALSE
  )
  for (k in 1:4) people[[paste0("Y", k)]] <- gappy(stats::rbinom(n, 1, 0.2))
  people
}

phenome_study <- function() {
  g <- mixed_genotypes(301, 24)
  people <- small_phenome(rownames(g))
  list(
    g = g, people = people, sets = split(colnames(g), rep(c("A", "B", "C"), each = 8)),
    nulls = without_remarks(rv_nulls(~age, people))
  )
}

scan_phenome <- function(study, null = study$nulls, genotypes = study$g, threads = 1, ...) {
  without_remarks(rv_scan(
    genotypes, null, study$sets, c("burden", "aspu"),
    resamples = 99, max_maf = c(0.03, 0.5), seed = 1, threads = threads, ...
  ))
}

expect_rows_alone <- function(study, nulls, ...) {
  together <- scan_phenome(study, nulls, ...)
  expect_identical(unique(together$trait), names(nulls))
  for (trait in names(nulls)) {
    alone <- scan_phenome(study, nulls[[trait]], ...)
    expect_identical(as.list(together[together$trait == trait, -1]), as.list(alone))
  }
}

test_that("each trait has the rows that it has alone, from every format", {
  study <- phenome_study()
  withr::local_options(rarescore.chunk_variants = 10)
  for (genotypes in each_format(study$g, sites_for(study$g))) {
    expect_rows_alone(study, study$nulls[1:3], genotypes = genotypes)
  }
  expect_rows_alone(study, study$nulls[1:2], condition = "rs3", components = TRUE)
  expect_rows_alone(study, study$nulls[1:2], control = rv_control(impute = "mean", collapse = 3))
})

test_that("the spool keeps dosages, poor calls, filters, sexes and common variants", {
  study <- phenome_study()
  withr::local_seed(3)
  nulls <- study$nulls[1:2]
  expect_rows_alone(study, nulls, genotypes = pmin(study$g + stats::rbinom(301, 1, 0.1) / 16, 2))

  calls <- matrix(paste0(call_text(study$g), ":", sample(c(5, 60), 301 * 24, TRUE, c(1, 19))), 301)
  sites <- sites_for(study$g)
  lines <- paste(
    rep(c("1", "X"), each = 12), 5e6 + sites$pos, sites$id, "A", "G", ".",
    rep_len(c("PASS", "PASS", "PASS", "low"), 24), ".", "GT:GQ",
    apply(calls, 2, paste, collapse = "\t"),
    sep = "\t"
  )
  path <- local_path("calls.vcf")
  writeLines(c(
    "##fileformat=VCFv4.2", "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"\">",
    "##FORMAT=<ID=GQ,Number=1,Type=Integer,Description=\"\">",
    paste(
      c("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT", rownames(study$g)), collapse = "\t"
    ),
    lines
  ), path)
  sex <- stats::setNames(rep_len(1:2, 301), rownames(study$g))
  genotypes <- without_remarks(rv_genotypes(path, min_gq = 20, sex = sex))
  expect_rows_alone(study, nulls, genotypes = genotypes)
  accounts <- function(null) {
    said <- capture_messages(
      suppressWarnings(rv_scan(genotypes, null, study$sets, "burden", seed = 1))
    )
    regmatches(said, regexpr("Of 24 variants.*below `min_gq`", said))
  }
  expect_length(accounts(nulls[[1]]), 1)
  expect_identical(accounts(nulls[1]), accounts(nulls[[1]]))

  people <- small_phenome(sprintf("S%04d", 1:4000))
  g <- vapply(c(0.002, 0.009, 0.4, 0.995), \(maf) stats::rbinom(4000, 2, maf), numeric(4000))
  rownames(g) <- people$IID[1:4000]
  nulls <- without_remarks(rv_nulls(~age, people, "008.6"))
  scan <- function(null) quiet_scan(g, null, list(A = 1:4), "burden", seed = 1)
  expect_identical(scan(nulls)[-1], scan(nulls[[1]]))
  expect_gte(scan(nulls)$n_variants, 2)
})

test_that("each trait is tested under its own predictions", {
  cohort <- predicted_cohort()
  folder <- withr::local_tempdir()
  writeLines(loco_lines(cohort), file.path(folder, "step1_1.loco"))
  writeLines(paste("case", file.path(folder, "step1_1.loco")), file.path(folder, "step1_pred.list"))
  nulls <- without_remarks(rv_nulls(
    ~x1, cohort$people, "case",
    predictions = file.path(folder, "step1_pred.list")
  ))
  expect_rows_alone(list(g = cohort$genotypes, sets = cohort$sets), nulls)
})

test_that("forks, threads and workers change no row", {
  study <- phenome_study()
  expected <- scan_phenome(study)
  expect_identical(scan_phenome(study, threads = 2), expected)
  withr::with_options(
    list(rarescore.fork = FALSE), expect_identical(scan_phenome(study, threads = 2), expected)
  )
  skip_if_not_installed("BiocParallel")
  skip_on_os("windows")
  bed <- each_format(study$g, sites_for(study$g))
  for (workers in list(BiocParallel::MulticoreParam(2), BiocParallel::SnowParam(2))) {
    for (genotypes in bed[if (is_s4(workers, "MulticoreParam")) TRUE else length(bed)]) {
      paths <- scan_phenome(
        study,
        genotypes = genotypes, BPPARAM = workers, output = withr::local_tempdir()
      )
      expect_identical(
        unlist(lapply(unname(paths), \(path) rv_read(path)$p_value)), expected$p_value
      )
    }
  }
})

test_that("a lost process costs no trait, and an error in one reaches the user", {
  skip_if_not(can_fork())
  parent <- Sys.getpid()
  silent <- list(show = identity, advance = identity)
  dying <- function(number, ...) {
    if (number == 5 && Sys.getpid() != parent) tools::pskill(Sys.getpid(), tools::SIGKILL)
    list(number)
  }
  expect_identical(unlist(share_cores(1:9, dying, 2, 2, silent)), 1:9)
  failing <- function(number, ...) if (number == 5) abort("No room.") else list(number)
  expect_error(share_cores(1:9, failing, 2, 2, silent), "No room")
})

test_that("output gives each trait a file of its own, under a safe name", {
  study <- phenome_study()
  folder <- withr::local_tempdir()
  paths <- scan_phenome(study, output = folder)
  expect_named(paths, names(study$nulls))
  expect_identical(basename(paths[c(1, 3)]), c("008.6.tsv", "a%2Fb.tsv"))
  expect_identical(anyDuplicated(tolower(paths)), 0L)
  long <- paste0(strrep("\u4e00", 20), 1:2)
  expect_false(file_stems(long[1]) == file_stems(long[2]))
  expect_identical(
    file_stems(c("..", "-rf", "NUL", "\u00e9")), c("%2E.", "%2Drf", "%4EUL", "%C3%A9")
  )
  expected <- scan_phenome(study, study$nulls["a/b"])
  expect_identical(rv_read(paths[["a/b"]]), expected)
  listed <- scan_phenome(study, as.list(study$nulls[2:3]), output = withr::local_tempdir())
  expect_identical(rv_read(listed[["a/b"]]), expected)
  expect_error(scan_phenome(study, output = paths[[1]]), "not a folder")
})

test_that("a checkpoint keeps finished traits, and notices a lost file or another scan", {
  study <- phenome_study()
  checkpoint <- withr::local_tempdir()
  output <- withr::local_tempdir()
  scan <- function(nulls = study$nulls, ...) {
    suppressWarnings(rv_scan(study$g, nulls, study$sets, "burden", checkpoint = checkpoint, ...))
  }
  paths <- suppressMessages(scan(output = output))
  before <- lapply(paths, readLines)
  unlink(c(paths[2], chunk_path(checkpoint, 5)))
  writeLines(before[[3]][1:2], paths[3])
  expect_match(capture_messages(scan(output = output)), "holds 5 of 8 traits", all = FALSE)
  expect_identical(lapply(paths, readLines), before)
  expect_identical(unique(suppressMessages(scan())$trait), names(paths))
  expect_error(suppressMessages(scan(study$nulls[-1])), "What differs: null model")
})

test_that("a trait that cannot be scanned is left out, and messages do not grow with the traits", {
  study <- phenome_study()
  study$people$ungenotyped <- 1 * startsWith(study$people$IID, "absent")
  nulls <- without_remarks(rv_nulls(~age, study$people))
  scan <- function(nulls, tests, ...) {
    rv_scan(study$g, nulls, study$sets, tests, max_maf = 0.1, seed = 1, ...)
  }
  warnings <- capture_warnings(said <- capture_messages(result <- scan(nulls, "wsum")))
  expect_identical(setdiff(names(nulls), result$trait), c("size", "a/b", "ungenotyped"))
  expect_match(warnings, "Left out of the scan.*compares cases", all = FALSE)
  expect_match(warnings, "Left out of the scan.*constant", all = FALSE)
  expect_lte(length(said), 4)
  expect_error(suppressMessages(scan(nulls["size"], "wsum")), "No trait could be scanned")
  expect_error(scan(nulls[0], "wsum"), "holds no trait")

  output <- withr::local_tempdir()
  suppressMessages(scan(nulls[1:2], "burden", output = output))
  warnings <- capture_warnings(suppressMessages(scan(nulls[1:2], "wsum", output = output)))
  expect_match(warnings, "from an earlier scan: \"size.tsv", all = FALSE)
})
