# Firth's fit of the covariates alone, from which each set's effect is found where cases are few.

# An effect costs a pass over all samples if its fit moves the covariates' coefficients far. With
# few cases for each covariate the penalty alone does that, and alike for every set. So that part is
# done once, here. Gives the law with the field `penalised`: an engine at Firth's fit, or an empty
# list if the pass is cheap or the fit is near. `move` is as move_canonical().
with_penalised <- function(law, x, basis, move = move_canonical) {
  law$penalised <- list()
  drift <- function(score, basis) sqrt(sum(score^2)) * abs(basis[1])
  if (nrow(x) < 1000 || drift(law$firth_score, basis) < 0.1) {
    return(law)
  }
  moved <- law
  for (iteration in 1:20) {
    step <- moved$firth_score / max(drift(moved$firth_score, basis), 1)
    at <- move(moved, tall_predictor(basis, step, 0, TRUE))
    moved <- at$law
    basis <- orthonormal_basis(x, moved$variance)
    moved$firth_score <- firth_score(basis, moved$variance, at$skew) +
      tall_sums(basis, law_residuals(moved), TRUE)
    if (drift(moved$firth_score, basis) < 0.02) break
  }
  replace(law, "penalised", list(new_engine(moved, basis)))
}

# The `law` once its linear predictor has moved by `shift`, and its `skew` for firth_score().
move_canonical <- function(law, shift) {
  family <- if (law$type == "binary") stats::binomial() else stats::poisson()
  law$mean <- family$linkinv(family$linkfun(law$mean) + shift)
  law$variance <- family$variance(law$mean)
  list(law = law, skew = if (law$type == "binary") 0.5 - law$mean else 0.5)
}
