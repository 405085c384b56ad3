# Sets with so few cases and so many carriers that the engine draws the cases' places.

# The oracle lists every three cells, of samples alike in odds and genotype, that the three cases
# (or the three controls) can fall in.
test_that("drawn cases fall on the samples by their odds, in whole alleles and in dosages", {
  withr::local_seed(1)
  n <- 480
  offset <- rep(c(0, 1, 3.5, 5), c(400, 70, 8, 2))
  kind <- rep(1:5, length.out = n)
  genotypes <- rbind(c(1, 0, 0), c(2, 1, 0), c(0, 0.75, 0), c(0, 0, 1), c(0, 1, 1))
  cells <- expand.grid(kind = 1:5, offset = unique(offset))
  size <- c(table(kind, offset))
  triples <- as.matrix(expand.grid(rep(list(seq_along(size)), 3)))
  ways <- apply(triples, 1, function(cell) {
    prod(pmax(size[cell] - c(0, cell[2] == cell[1], sum(cell[3] == cell[1:2])), 0))
  })
  for (sign in c(1, -1)) {
    picked <- replace(numeric(n), c(1, 401, 480), 1)
    y <- if (sign > 0) picked else 1 - picked
    null <- rv_null(y ~ offset(shift), data.frame(y, shift = sign * offset))
    g <- genotypes[kind, ]
    held <- t(apply(triples, 1, function(cell) colSums(genotypes[cells$kind[cell], ])))
    scores <- sweep(sign * held, 2, colSums(g * (fitted(null) - (sign < 0))))
    weights <- ways * exp(rowSums(matrix(cells$offset[triples], ncol = 3)))
    drawn <- engine_draws(list(g = g, null = null), "carrier", 40000)
    expect_law(drawn, scores, weights / sum(weights))
  }
})

few_cases_study <- function(size, cases, carriers, held) {
  centre <- rep(seq_along(size), size)
  place <- sequence(size)
  y <- as.numeric(place <= cases[centre])
  carries <- place <= held[centre] | (y == 0 & place <= (cases + carriers - held)[centre])
  rows <- which(carries)
  g <- Matrix::sparseMatrix(rows, seq_along(rows) %% 8 + 1, x = 1, dims = c(sum(size), 8))
  list(people = data.frame(y, centre = factor(centre)), g = g)
}

# The law of the number of cases who carry, from 0: a sum of hypergeometric counts.
stratified_law <- function(size, cases, carriers) {
  add <- function(a, b) c(rowsum(c(outer(a, b)), c(outer(seq_along(a), seq_along(b), "+"))))
  Reduce(add, Map(function(n, d, m) stats::dhyper(0:d, m, n - m, d), size, cases, carriers))
}

test_that("auto has the exact stratified p-value with 30 cases and a set that most carry", {
  size <- rep(300, 10)
  cases <- rep(1:5, 2)
  carriers <- seq(120, 255, 15)
  law <- stratified_law(size, cases, carriers)
  gaps <- abs(0:30 - sum(cases * carriers / size))
  for (held in list(rep(1, 10), rep(0:1, c(7, 3)))) {
    study <- few_cases_study(size, cases, carriers, held)
    result <- quiet_test(study$g, rv_null(y ~ centre, study$people), "sum", seed = 1)
    expect_match(result$method, "^conditional")
    expect_ratio(result$p_value, sum(law[gaps >= gaps[sum(held) + 1] - 1e-7]), 0.3)
  }
})

test_that("strata that are mostly cases, or have none, keep their hypergeometric laws", {
  size <- c(20, 20, 20, 20, 20, 20, 200, 30)
  cases <- c(18, 15, 10, 12, 9, 2, 3, 0)
  carriers <- c(15, 16, 17, 14, 18, 15, 150, 20)
  study <- few_cases_study(size, cases, carriers, round(cases * carriers / size))
  study$null <- suppressMessages(suppressWarnings(rv_null(y ~ centre, study$people)))
  drawn <- rowSums(engine_draws(study, "conditional", 30000)) + sum(cases * carriers / size)
  expect_law(cbind(round(drawn, 3)), cbind(0:sum(cases)), stratified_law(size, cases, carriers))
})

test_that("the far tail walks by the samples' odds", {
  shift <- rep(c(0, 2, 0, 2), c(2000, 1000, 500, 500))
  y <- replace(numeric(4000), c(1, 3001:3019), 1)
  g <- Matrix::sparseMatrix(1:3000, 1:3000 %% 8 + 1, x = 1, dims = c(4000, 8))
  null <- rv_null(y ~ offset(shift), data.frame(y, shift))
  weight_of <- function(low, high) {
    vapply(0:20, function(d) sum(choose(low, d:0) * choose(high, 0:d) * exp(2 * 0:d)), 0)
  }
  law <- weight_of(2000, 1000) * rev(weight_of(500, 500))
  result <- quiet_test(g, null, "sum", seed = 1)
  expect_identical(result$method, "carrier_tail")
  expect_ratio(result$p_value, sum(law[1:2]) / sum(law), 0.3)
})

test_that("drawn cases hold the total of a covariate that the set follows", {
  withr::local_seed(2)
  n <- 6000
  x <- stats::rnorm(n)
  y <- replace(numeric(n), sample(n, 25, prob = exp(x / 2)), 1)
  carries <- x + stats::rnorm(n) > -0.5
  g <- Matrix::sparseMatrix(which(carries), which(carries) %% 4 + 1, x = 1, dims = c(n, 4))
  null <- rv_null(y ~ x, data.frame(x, y))
  w <- fitted(null) * (1 - fitted(null))
  given_x <- sum(w * stats::lm.wfit(cbind(1, x), as.numeric(carries), w)$residuals^2)
  drawn <- rowSums(engine_draws(list(g = g, null = null), "conditional", 20000))
  expect_ratio(stats::var(drawn), given_x, 0.06)
})

test_that("drawn cases depend on neither the threads nor the order of the samples", {
  withr::local_seed(3)
  study <- few_cases_study(rep(200, 10), rep(3, 10), rep(140, 10), rep(1:2, 5))
  run <- function(rows, threads) {
    null <- rv_null(y ~ centre, study$people[rows, ])
    quiet_test(study$g[rows, ], null, c("skat", "aspu"), seed = 1, threads = threads)$p_value
  }
  expect_identical(run(sample(2000), 2), run(1:2000, 1))
})

test_that("cases are not drawn independently where the carriers are related", {
  withr::local_seed(4)
  n <- 3000
  ids <- paste0("S", seq_len(n))
  y <- replace(numeric(n), c(1:6, 2 * sample(4:1500, 6)), 1)
  kinship <- data.frame(ID1 = ids[c(TRUE, FALSE)], ID2 = ids[c(FALSE, TRUE)], relationship = 0.5)
  null <- suppressMessages(rv_null(y ~ 1, data.frame(IID = ids, y), id = "IID", kinship = kinship))
  variant <- (seq_len(n) - 1) %/% 2 %% 6 + 1
  g <- Matrix::sparseMatrix(1:2400, variant[1:2400], x = 1, dims = c(n, 6))
  rownames(g) <- ids
  method <- quiet_test(g, null, "sum", resamples = 1000, seed = 1)$method
  expect_identical(method, "bootstrap")
})
