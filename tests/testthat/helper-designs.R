# People in families of four, with a trait of every kind that the burden affects.
simulate_families <- function(n = 400, counts = c(3, 5, 8, 14, 30), effect = 0.3) {
  study <- simulate_study(n, counts, cases = NA, homozygous = 0.1)
  people <- study$people
  people$family <- rep(seq_len(n / 4), each = 4)
  for (j in seq_along(counts)) study$g[4 * sample.int(n / 4, 2) - rep(0:1, each = 2), j] <- 1
  people$burden <- rowSums(study$g)
  risk <- 0.5 * people$x1 + effect * people$burden
  shared <- stats::rnorm(n / 4)[people$family]
  onset <- stats::rexp(n, exp(risk))
  censoring <- stats::runif(n, 0, 2)
  people$time <- ceiling(10 * pmin(onset, censoring))
  people$event <- as.double(onset < censoring)
  people$entry <- floor(stats::runif(n) * people$time * stats::rbinom(n, 1, 0.4))
  people$grade <- cut(risk + stats::rlogis(n), c(-Inf, -1, 0.5, 2, Inf), ordered_result = TRUE)
  people$count <- stats::rpois(n, exp(risk - 1 + people$x2))
  people$y <- risk + shared + stats::rnorm(n)
  people$ill <- stats::rbinom(n, 1, stats::plogis(risk + shared - 0.5))
  list(g = study$g, people = people)
}

burden_row <- function(study, null, method = "asymptotic", ...) {
  quiet_test(study$g, null, "sum", method, ...)
}
