# R's generator, borrowed for a while.

# Runs `code` on a stream that only `seed` decides, and then puts the user's stream back.
with_own_stream <- function(seed, code) {
  # A seed that is still to be drawn must come from the user's stream, and advance it.
  force(seed)
  home <- globalenv()
  state <- home[[".Random.seed"]]
  kinds <- RNGkind()
  on.exit(if (is.null(state)) {
    # R repeats its warning about the "Rounding" sampler whenever that is chosen.
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
    rm(".Random.seed", envir = home)
  } else {
    home[[".Random.seed"]] <- state
  })
  set.seed(small_seed(seed), "Mersenne-Twister", "Inversion", "Rejection")
  code
}

# set.seed() takes an integer, and the package's seeds go up to 2^53.
small_seed <- function(seed) seed %% .Machine$integer.max

as_seed <- function(seed) {
  if (is.null(seed)) {
    return(floor(stats::runif(1) * 2^31))
  }
  check_number(seed, -2^53, 2^53, whole = TRUE)
}
