# People drawn from the rows of a pool.

# A pool's alleles, one a copy and sorted by row, with its frequencies.
as_pool <- function(pool, of) {
  if (!(is.matrix(pool) && is_countable(pool)) && !is_s4(pool, "Matrix")) {
    refuse_argument(pool, "pool", "a numeric matrix with variants in columns")
  }
  pool <- as_compressed_columns(pool)
  most <- if (of == "haplotypes") 1 else 2
  if (any(dim(pool) == 0) || !all(pool@x %in% 0:most)) {
    abort(
      sprintf("A `pool` of %s needs rows, columns and only the values %s.", of, toString(0:most)),
      "Fill in missing calls, and set `pool_of = \"people\"` if its rows are genotypes."
    )
  }
  holder <- rep(pool@i + 1L, pool@x)
  variant <- rep(rep(seq_len(ncol(pool)), diff(pool@p)), pool@x)
  list(
    of = of, rows = nrow(pool), holder = sort(holder), variant = variant[order(holder)],
    frequency = tabulate(variant, ncol(pool)) / (most * nrow(pool))
  )
}

pool_window <- function(pool, width) {
  spare <- length(pool$frequency) - width
  if (spare == 0) {
    return(pool)
  }
  skipped <- sample.int(spare + 1, 1) - 1L
  inside <- pool$variant > skipped & pool$variant <= skipped + width
  pool$holder <- pool$holder[inside]
  pool$variant <- pool$variant[inside] - skipped
  pool$frequency <- pool$frequency[skipped + seq_len(width)]
  pool
}

# As latent_population(). A person is only row numbers until chosen.
pool_population <- function(model) {
  pool <- model$pool
  rows_each <- if (pool$of == "haplotypes") 2 else 1
  sizes <- tabulate(pool$holder, pool$rows)
  firsts <- cumsum(sizes) - sizes + 1L
  predictors <- sum_by_holder(model$effects[pool$variant], pool$holder, pool$rows)
  function(count) {
    rows <- matrix(sample.int(pool$rows, count * rows_each, replace = TRUE), count)
    list(
      predictor = .rowSums(predictors[rows], count, rows_each),
      alleles = .rowSums(sizes[rows], count, rows_each),
      take = function(chosen) {
        taken <- as.vector(rows[chosen, ])
        list(
          holder = rep(rep(seq_along(chosen), rows_each), sizes[taken]),
          variant = pool$variant[sequence(sizes[taken], firsts[taken])]
        )
      }
    )
  }
}
