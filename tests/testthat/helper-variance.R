# Three ancestries with these `deviations`, and variants that only the first carries. `z` is the
# standardised noise.
uneven_study <- function(n = 1500, deviations = c(1.4, 0.8, 1), z = stats::rnorm(n)) {
  ancestry <- rep(1:3, each = n / 3)
  people <- data.frame(
    IID = sprintf("S%04d", seq_len(n)), family = rep(seq_len(n / 2), each = 2),
    ancestry = LETTERS[ancestry], age = stats::rnorm(n),
    PC1 = c(1, 3, 0)[ancestry] + stats::rnorm(n, 0, 0.1), deviation = deviations[ancestry]
  )
  people$y <- 0.3 * people$age + people$deviation * z
  g <- matrix(0, n, 4, dimnames = list(people$IID, paste0("v", 1:4)))
  for (j in 1:4) g[sample.int(n / 3, 3 * j), j] <- 1
  list(people = people, g = g)
}

# A null model's deviations, in the order of the data.
deviations_of <- function(null) unname(in_data_order(null, null$deviations))

# The score test of adding `burden` to a linear model with these `weights`.
weighted_z <- function(formula, people, burden, weights) {
  environment(formula) <- environment()
  fit <- stats::lm(formula, people, weights = weights)
  adjusted <- stats::lm.wfit(stats::model.matrix(fit), burden, weights)$residuals
  sum(weights * adjusted * stats::residuals(fit)) /
    (stats::sigma(fit) * sqrt(sum(weights * adjusted^2)))
}
