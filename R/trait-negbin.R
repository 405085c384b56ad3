# Counts that vary more than Poisson counts, under a negative binomial model with the log link. A
# count with the mean mu has the variance mu (1 + mu / theta).

fit_negbin <- function(design) {
  start <- fit_glm(design, stats::poisson())
  # This is the slope of the likelihood in 1 / theta, at 0. A thousandth more variance is none.
  if (sum(start$residuals^2 - design$y) <= 1e-3 * sum(start$fitted)) {
    inform(sprintf(
      "`%s` varies no more than Poisson counts do, so it gets the Poisson model.", design$trait_name
    ))
    return(c(fit_poisson(design, start), theta = Inf))
  }
  found <- decided(design, "negbin", negbin_estimates(design, start)[c("coefficients", "theta")])
  fitted <- negbin_means(linear_predictor(design, found$coefficients))
  fit <- list(coefficients = found$coefficients, fitted = fitted, theta = found$theta)
  rates <- decided(design, "rates", rate_classes(design$y, fit$fitted, fit$theta))
  engine <- negbin_engine(design, fit$fitted, fit$theta)
  if (length(rates$share) > 1) engine <- with_rate_classes(engine, rates, design$x)
  check_negbin(design, engine$law)
  c(fit, list(residuals = design$y - fit$fitted, engine = engine))
}

# The `coefficients`, `fitted` means and `theta` of greatest likelihood. Theta is orthogonal to the
# coefficients, so they can be found in turn.
negbin_estimates <- function(design, fit) {
  theta <- Inf
  for (iteration in 1:50) {
    before <- theta
    theta <- negbin_theta(design$y, fit$fitted)
    fit <- negbin_coefficients(design, fit$coefficients, theta)
    if (abs(1 / theta - 1 / before) < 1e-7 * (1 / theta + 1 / max(fit$fitted))) break
  }
  c(fit, theta = theta)
}

negbin_means <- function(predictor) pmax(exp(predictor), .Machine$double.eps)

negbin_theta <- function(y, fitted) {
  counts <- unique(y)
  times <- tabulate(match(y, counts))
  slope <- function(log_theta) {
    theta <- exp(log_theta)
    theta * (sum(times * (digamma(counts + theta) - digamma(theta))) -
               sum(log1p(fitted / theta) + (y - fitted) / (fitted + theta)))
  }
  # Beyond the upper end, the law is Poisson's and the slope is rounding.
  ends <- log(c(1e-10, 1e4 * sum(fitted^2) / sum(fitted)))
  if (slope(ends[2]) >= 0) exp(ends[2]) else exp(stats::uniroot(slope, ends, tol = 1e-10)$root)
}

# Newton's method, with the observed information. The likelihood is concave, but nearly flat far
# from its top, so a step that lowers it is halved.
negbin_coefficients <- function(design, coefficients, theta) {
  y <- design$y
  at <- function(coefficients) {
    predictor <- linear_predictor(design, coefficients)
    fitted <- negbin_means(predictor)
    height <- sum(y * predictor - (y + theta) * log1p(fitted / theta))
    list(coefficients = coefficients, fitted = fitted, height = height)
  }
  fit <- at(coefficients)
  for (iteration in 1:100) {
    weight <- 1 / (1 + fit$fitted / theta)
    root <- weight * sqrt(fit$fitted * (1 + y / theta))
    change <- least_squares(design$x * root, weight * (y - fit$fitted) / root)
    size <- sum((root * design$x %*% change)^2)
    if (!is.finite(size)) break
    for (length in 2^-(0:40)) {
      tried <- at(fit$coefficients + length * change)
      if (isTRUE(tried$height >= fit$height - 1e-12 * abs(fit$height))) break
    }
    fit <- tried
    if (size < 1e-12) {
      return(fit[c("coefficients", "fitted")])
    }
  }
  check_convergence(design, FALSE, change)
}

# A sample's score is its residual over 1 + mu / theta.
negbin_engine <- function(design, fitted, theta) {
  weight <- 1 / (1 + fitted / theta)
  variance <- weight * fitted
  basis <- orthonormal_basis(design$x, variance)
  law <- new_law(
    "negbin", weight * design$y, variance, variance,
    fitted = fitted, theta = theta, rates = one_rate_class(theta),
    firth_score = firth_score(basis, variance, weight / 2)
  )
  new_engine(with_penalised(law, design$x, basis, move_negbin), basis)
}

move_negbin <- function(law, shift) {
  counts <- law$trait * (1 + law$fitted / law$theta)
  law$fitted <- law$fitted * exp(shift)
  weight <- 1 / (1 + law$fitted / law$theta)
  law$trait <- weight * counts
  law$mean <- law$variance <- weight * law$fitted
  list(law = law, skew = weight / 2)
}

check_negbin <- function(design, law) {
  chances <- exp(-law$theta * log1p(law$fitted / law$theta))
  if (has_extra_zeros(design$y, chances)) {
    warn(
      sprintf(
        "`%s` has %s, and negative binomial counts would have %s.",
        design$trait_name, count_of(sum(design$y == 0), "zero"), with_commas(round(sum(chances)))
      ),
      "P-values will be wrong if some groups of samples have more of the extra zeros than others.",
      "Set zeros that mean missing to NA, or test such groups apart."
    )
  }
  check_spread(
    design, law_residuals(law), law$variance,
    "The dispersion is not the same for all: test those samples apart."
  )
}

# The line that print() gives a negative binomial model.
describe_dispersion <- function(null) {
  if (null$family != "negbin") {
    return(NULL)
  }
  if (is.infinite(null$theta)) {
    return("The counts vary no more than Poisson counts, and get the Poisson model")
  }
  paste0(
    "The counts are overdispersed: theta is ", format(signif(null$theta, 3)),
    if (length(null$engine$law$rates$share) > 1) ", and their tails are fitted from the data"
  )
}

negbin_trait_type <- list(
  place = 3.5, description = "a negative binomial count", fit = fit_negbin,
  code = function(trait, name, ...) code_counts(trait, name, family = "negbin")
)
