test_that("auto takes the documented route on both sides of each threshold", {
  withr::local_seed(1)
  x <- stats::rnorm(3000)
  null <- rv_null(y ~ x, data.frame(x, y = stats::rbinom(3000, 1, stats::plogis(x - 1))))
  route <- function(carriers, ...) {
    g <- Matrix::sparseMatrix(carriers, seq_along(carriers) %% 40 + 1, x = 1, dims = c(3000, 40))
    quiet_test(g, null, c("skat", "aspu"), ..., seed = 1)$method
  }
  typical <- order(abs(x + 0.3 - 0.8))
  extreme <- order(-x)
  expect_identical(route(extreme[1:12]), c("exact", "exact"))
  expect_identical(route(extreme[1:13]), c("exact", "carrier"))
  expect_identical(route(extreme[1:20]), c("exact", "carrier"))
  expect_identical(route(extreme[1:21]), c("carrier", "carrier"))
  expect_identical(route(extreme[1:24]), c("carrier", "carrier"))
  expect_identical(route(extreme[1:25]), c("conditional", "conditional"))
  expect_identical(route(typical[1:100]), c("carrier", "carrier"))
  expect_identical(route(1:3000), c("bootstrap", "bootstrap"))
  expect_identical(route(extreme[1:5], resamples = 100), c("carrier", "carrier"))
})

test_that("when counting runs out, auto is exact if it can be and goes to the far tail if not", {
  y <- rep(c(1, 0, 1, 0), c(14, 16, 86, 1884))
  result <- quiet_test(diag(2000)[, 1:30], rv_null(y ~ 1, data.frame(y)), c("burden", "skato"))
  expect_identical(result$method, c("exact", "carrier_tail"))
  expect_ratio(result$p_value[1], stats::phyper(13, 100, 1900, 30, lower.tail = FALSE), 1e-6)
})

test_that("extreme studies give a valid p-value or a status under every method", {
  withr::local_seed(2)
  n <- 150
  x <- stats::rnorm(n)
  traits <- list(
    near_separation = stats::rbinom(n, 1, stats::plogis(9 * x)),
    five_cases = replace(numeric(n), 1:5, 1), five_controls = replace(rep(1, n), 1:5, 0)
  )
  carry <- function(who) replace(numeric(n), who, 1)
  control <- rv_control(max_resamples = 1000, relative_error = 0.3, smallest_p = 1e-10)
  for (y in traits) {
    null <- rv_null(y ~ x, data.frame(x, y))
    g <- cbind(
      carry(utils::head(which(y == 1), 5)), carry(1:30), carry(1:70), carry(71:140), carry(141:150),
      carry(order(x)[c(1:3, n - 0:2)])
    )
    sets <- list(cases = 1, many = 1:2, everyone = 3:5, certain = 6)
    for (method in all_methods) {
      tests <- c("burden", "skat", "skato", if (method %in% rv_aspu()$methods) "aspu")
      result <- quiet_scan(g, null, sets, tests, method, max_maf = 0.5, control = control)
      valued <- result$status %in% c("ok", "upper_bound")
      numbers <- unlist(result[valued, c("p_value", "p_mid")])
      expect_true(all(numbers > 0 & numbers <= 1) && all(is.finite(result$p_error[valued])))
      expect_true(all(result$status[!valued] == "too_large"))
      expect_true(all(valued) || method %in% c("exact", "conditional"))
    }
  }
})

test_that("a scan over single variants gives each one's score test", {
  withr::local_seed(3)
  study <- simulate_study(counts = c(1, 4, 9, 60), effect = 1)
  sites <- data.frame(chrom = "2", pos = 1:4, id = c("a", NA, "c", "d"), ref = "A", alt = "C")
  path <- write_vcf(study$g, local_path("g.vcf"), sites)
  result <- quiet_scan(path, study$null, rv_single_variants(), "burden", max_maf = 0.5, seed = 1)
  expect_identical(result$set, c("a", "2:2:A:C", "c", "d"))
  expect_identical(result$start, 1:4)
  fit <- reference_fit(study)
  expect_equal(result$statistic, fit$u / sqrt(diag(fit$v)))
  alone <- function(j) quiet_test(study$g[, j], study$null, "skat", seed = 1)$p_value
  expect_ratio(result$p_value, vapply(1:4, alone, 0), 1e-9)
})

test_that("dosages below the threshold make no carrier, and the rest count as they are", {
  withr::local_seed(4)
  study <- simulate_study(counts = c(3, 4, 5), effect = 2)
  noise <- stats::runif(length(study$g), 0, 0.01) * (study$g == 0)
  study$g <- study$g * stats::runif(length(study$g), 0.3, 1.3)
  expect_message(
    result <- rv_test(study$g + noise, study$null, "skato", "exact"), "588 dosages below 0.2"
  )
  expect_identical(result$n_carriers, sum(rowSums(study$g) > 0))
  expect_ratio(result$p_value, reference_exact("skato", study)$p_value, 1e-6)
  all <- quiet_test(study$g + noise, study$null, "skat", control = rv_control(min_dosage = 0))
  expect_identical(all$n_carriers, 200L)
})

test_that("few carriers in a small stratum are tested given that stratum's cases", {
  people <- data.frame(centre = rep(0:1, c(1960, 40)), y = rep(c(1, 0, 1, 0), c(100, 1860, 20, 20)))
  g <- replace(numeric(2000), 1960 + c(1:17, 21:23), 1)
  result <- quiet_test(g, rv_null(y ~ centre, people), "burden", seed = 1)
  expect_match(result$method, "conditional")
  expect_ratio(result$p_value, 2 * stats::phyper(16, 20, 20, 20, lower.tail = FALSE), 1)
})

test_that("a variant that is a covariate, or has no weight, is as good as absent", {
  withr::local_seed(5)
  study <- simulate_study(n = 600, counts = c(4, 3, 80), cases = 0.1, effect = c(4, 4, 0))
  null <- rv_null(y ~ lead, cbind(study$people, lead = study$g[, 3]))
  p <- function(...) quiet_test(..., seed = 1)$p_value
  expect_identical(p(study$g, null, "ssu"), p(study$g[, 1:2], null, "ssu"))
  expect_identical(
    p(study$g, study$null, rv_skat(c(1, 1, 0)), "exact"),
    p(study$g[, 1:2], study$null, "ssu", "exact")
  )
})

test_that("one outlier of a skewed trait is no discovery, even at high leverage", {
  withr::local_seed(6)
  y <- stats::rlnorm(500)
  g <- replace(numeric(500), which.max(y), 1)
  centre <- replace(g, 1:4, 1)
  for (formula in list(y ~ 1, y ~ centre)) {
    result <- quiet_test(g, rv_null(formula, data.frame(y, centre)), c("burden", "skato", "aspu"))
    expect_identical(result$method, rep("permutation", 3))
    expect_true(all(result$p_value > 0.4 / 500))
  }
})

test_that("auto draws normal scores only for a normal trait and many carriers", {
  withr::local_seed(31)
  people <- data.frame(normal = stats::qnorm(stats::ppoints(1000))[sample(1000)])
  method <- function(carriers, formula) {
    g <- outer(seq_len(1000), 0:4, function(row, j) 1 * (row <= carriers & row %% 5 == j))
    quiet_test(g, rv_null(formula, people), "aspu", seed = 1)$method
  }
  expect_identical(method(100, normal ~ 1), "permutation")
  expect_identical(method(101, normal ~ 1), "perturbation")
  expect_identical(method(101, exp(normal) ~ 1), "permutation")
})
