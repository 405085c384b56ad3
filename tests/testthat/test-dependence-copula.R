skip_if_not_installed("survival")

# A copula's links as a dense matrix, in the order of the null model's samples.
link_matrix <- function(null, field) {
  links <- null$engine$dependence
  size <- length(null$y)
  own <- rep(seq_len(size), diff(links$start))
  replace(matrix(0, size, size), cbind(own, links$sample + 1), links[[field]])
}

# A sample's residual at each of these liabilities.
residual_at <- function(null, i, liability) {
  law <- null$engine$law
  beyond <- stats::pnorm(-liability)
  switch(law$type,
    binary = (beyond < law$mean[i]) - law$mean[i],
    continuous = stats::quantile(null$residuals, 1 - beyond, type = 1, names = FALSE),
    ordered = law$value[1 + rowSums(outer(beyond, law$exceeded[, i], `<`)), i],
    count = stats::qpois(beyond, law$mean[i], lower.tail = FALSE) - law$mean[i],
    censored = {
      onset <- -log1p(-beyond)
      (onset < law$onsets$horizon[i]) - pmin(onset, law$onsets$horizon[i])
    }
  )
}

# The covariance of the scores, from that of all the samples' residuals.
dense_covariance <- function(null, g) {
  law <- null$engine$law
  g <- g[null$ids, ]
  adjusted <- g - crossprod(null$engine$basis, null$engine$basis %*% (law$variance * g))
  crossprod(adjusted, (diag(law$variance) + link_matrix(null, "covariance")) %*% adjusted)
}

test_that("relatives' residuals have the covariance that their liabilities give", {
  withr::local_seed(1)
  study <- simulate_sibships(rep(2, 400))
  first <- stats::qnorm(stats::ppoints(2e5))
  noise <- sample(first)
  for (model in sibship_models) {
    null <- sibship_null(study, model)
    links <- null$engine$dependence
    second <- links$correlation[1] * first + sqrt(1 - links$correlation[1]^2) * noise
    drawn <- stats::cov(residual_at(null, 1, first), residual_at(null, links$sample[1] + 1, second))
    expect_ratio(links$covariance[1], drawn, 0.05)
    expect_lt(abs(links$correlation[1] - 0.4), 0.15)
    products <- outer(law_residuals(null$engine$law), law_residuals(null$engine$law))
    covariance <- link_matrix(null, "covariance")
    share <- sum(covariance) / sum(products[covariance != 0])
    if (null$family == "gaussian") expect_gt(share, 0.999) else expect_ratio(share, 1, 0.001)
  }
})

test_that("relatives who share only their extreme values are drawn as alike", {
  withr::local_seed(9)
  study <- simulate_sibships(rep(2, 1500), heritability = 0)
  extreme <- study$people$family <= 15
  study$people$skewed <- stats::rexp(3000) + 5 * extreme
  null <- sibship_null(study, list(skewed ~ 1))
  pairs <- matrix(residuals(null), 2)
  expect_gt(null$engine$dependence$covariance[1], 1.2 * mean(pairs[1, ] * pairs[2, ]) /
    stats::var(as.vector(pairs)) * null$engine$law$variance[1])
})

test_that("the score test is that of the dense covariance", {
  withr::local_seed(2)
  study <- simulate_sibships(rep(c(1, 2, 3, 12), 40))
  for (model in sibship_models[c("binary", "skewed", "count", "ordered")]) {
    null <- sibship_null(study, model)
    scores <- crossprod(study$g[null$ids, ], law_residuals(null$engine$law))
    expected <- drop(crossprod(scores, solve(dense_covariance(null, study$g), scores)))
    expect_ratio(quiet_test(study$g, null, "score", "asymptotic")$statistic, expected, 1e-6)
  }
})

test_that("draws have the scores' covariance, for rare and for common variants", {
  withr::local_seed(3)
  study <- simulate_sibships(rep(c(1, 2, 3, 12), 40), c(0.05, 0.1, 0.5, 1))
  for (model in sibship_models) {
    study$null <- sibship_null(study, model)
    drawn <- stats::cov(engine_draws(study, "bootstrap", 2e4))
    expected <- stats::cov(engine_draws(study, "perturbation", 1e5))
    # A Cox model's bootstrap has the expected information, and its normal scores the observed.
    columns <- if (study$null$family == "cox") 3:4 else 1:4
    expect_ratio(diag(drawn)[columns], diag(expected)[columns], 0.08)
    expect_lt(max(abs(stats::cov2cor(drawn) - stats::cov2cor(expected))), 0.05)
  }
})

# The law of the number of cases among `size` siblings, by summing over their shared liability.
sibship_cases <- function(size, chance, correlation) {
  shared <- seq(-9, 9, 0.02)
  given <- stats::pnorm((sqrt(correlation) * shared + stats::qnorm(chance)) / sqrt(1 - correlation))
  colSums(0.02 * stats::dnorm(shared) * outer(given, 0:size, \(p, k) stats::dbinom(k, size, p)))
}

add_laws <- function(a, b) {
  as.vector(tapply(outer(a, b), outer(seq_along(a), seq_along(b), `+`), sum))
}

test_that("a binary trait's p-value is that of the exact convolution, far into the tail", {
  withr::local_seed(4)
  study <- simulate_sibships(rep(c(1, 2, 4), 3000))
  people <- study$people
  people$ill <- 1 * (people$normal > 1.8)
  null <- sibship_null(list(people = people), list(ill ~ 1), study$kinship)
  size <- tabulate(people$family)
  cases <- as.vector(rowsum(people$ill, people$family))
  laws <- lapply(c(1, 2, 4), sibship_cases, mean(people$ill), null$engine$dependence$correlation[1])
  law <- Reduce(add_laws, rep(laws, c(6, 6, 3)))
  some <- function(members, affected, count) {
    which(size == members & cases == affected)[seq_len(count)]
  }
  for (concordant in c(2, 6)) {
    families <- c(
      some(1, 1, 3), some(1, 0, 3), some(2, 2, concordant), some(2, 0, 6 - concordant),
      some(4, 2, 1), some(4, 0, 2)
    )
    g <- matrix(1 * (people$family %in% families), dimnames = list(people$IID, NULL))
    exact <- sum(law[-seq_len(sum(cases[families]))])
    expect_ratio(quiet_test(g, null, "sum", seed = 1)$p_value, exact, 0.35)
  }
  expect_lt(exact, 1e-9)
})

test_that("every type of trait reaches the far tail, with rows that no order or thread changes", {
  withr::local_seed(5)
  study <- simulate_sibships(rep(c(2, 3), 300))
  study$g <- cbind(study$g[, 1], rank(-study$people$normal) <= 22) + 0
  shuffled <- study
  shuffled$people <- study$people[sample(1500), ]
  for (model in sibship_models) {
    row <- function(study, threads) {
      quiet_test(
        study$g, sibship_null(study, model), "sum",
        seed = 1, threads = threads, control = rv_control(relative_error = 0.3)
      )
    }
    found <- row(study, 1)
    expect_match(found$method, "_tail$")
    expect_identical(row(shuffled, 2), found)
  }
})

test_that("an effect is the ordinary one, with an error that grows as the score's does", {
  withr::local_seed(6)
  study <- simulate_sibships(rep(6, 150))
  for (model in sibship_models) {
    related <- burden_row(study, sibship_null(study, model))
    apart <- burden_row(study, sibship_null(study, model, NULL))
    expect_equal(related$beta, apart$beta)
    expect_equal(related$beta_se / apart$beta_se, apart$statistic / related$statistic)
    expect_gt(related$beta_se, 1.1 * apart$beta_se)
  }
})

test_that("chosen families, duplicates and unlike relatives get their own correlations", {
  withr::local_seed(7)
  study <- simulate_sibships(rep(2, 1500))
  people <- study$people
  correlations <- function(people, kinship = study$kinship) {
    sibship_null(list(people = people), list(ill ~ x), kinship)$relatives$correlations
  }
  expect_lt(correlations(people[stats::ave(people$ill, people$family) > 0, ]), -0.8)
  expect_lt(abs(correlations(transform(people, ill = sample(ill)))), 0.1)

  copies <- transform(people[2 * 1:100, ], IID = paste0(IID, "b"))
  pairs <- data.frame(
    ID1 = c(people$IID[2 * 101:1500 - 1], people$IID[2 * 1:100]),
    ID2 = c(people$IID[2 * 101:1500], copies$IID), Kinship = rep(c(0.25, 0.5), c(1400, 100))
  )
  found <- correlations(rbind(people, copies), pairs)
  expect_lt(abs(found[["in first-degree relatives"]] - 0.4), 0.1)
  expect_gt(found[["in twins and duplicates"]], 0.9)
})

test_that("a family term is a kinship, and what exchanges samples or counts cases is refused", {
  skip_if_not_installed("lme4")
  withr::local_seed(8)
  study <- simulate_sibships(rep(3, 200))
  for (model in sibship_models) {
    null <- sibship_null(study, model)
    model[[1]][[3]] <- quote(x + site + (1 | family))
    by_term <- sibship_null(study, model, NULL)
    expect_ratio(burden_row(study, by_term)$p_value, burden_row(study, null)$p_value, 0.01)
    expect_error(rv_test(study$g, null, "skat", "permutation"), "among relatives")
    expect_error(rv_test(study$g, null, "kbac"), "among relatives")
  }
  expect_output(print(null), "600 pairs of relatives.*correlated by 0.[345]. in first-degree")
  expect_error(
    rv_null(count ~ (1 | IID), study$people[c(1:600, 1), ], "poisson"), "Repeated measures are"
  )
  expect_error(rv_null(grade ~ (x | family), study$people), "Random slopes are")
})

test_that("relatives whom small strata part get a warning", {
  withr::local_seed(10)
  study <- simulate_sibships(rep(2, 200))
  study$people$match <- rep(1:100, 4)
  expect_warning(
    sibship_null(study, list(Surv(time, event) ~ x + strata(match))), "pairs of relatives, who are"
  )
  expect_silent(sibship_null(study, list(Surv(time, event) ~ x + strata(family))))
})

test_that("a study in which no related pair is left has the results of unrelated samples", {
  withr::local_seed(11)
  study <- simulate_sibships(rep(2, 300))
  study$people <- study$people[2 * 1:300, ]
  for (model in c(sibship_models, list(list(normal ~ x)))) {
    p_value <- function(kinship) {
      quiet_test(study$g, sibship_null(study, model, kinship), "skat", "asymptotic")$p_value
    }
    expect_ratio(p_value(study$kinship), p_value(NULL), 1e-6)
  }
})
