# Vectors of numbers in few bytes, without loss.

# Few distinct values become codes of 1, 2, 4 or 8 bits, and short decimals become integers.
packed_values <- function(values) {
  levels <- unique(values[seq_len(min(length(values), 1000))])
  if (length(levels) <= 256) {
    codes <- match(values, levels)
    if (anyNA(codes)) codes <- match(values, levels <- c(levels, unique(values[is.na(codes)])))
  }
  if (length(levels) > 256) {
    return(packed_decimals(values))
  }
  bits <- Find(function(bits) length(levels) <= 2^bits, c(1, 2, 4, 8))
  codes <- matrix(c(codes - 1L, integer(-length(codes) %% (8 / bits))), 8 / bits)
  list(
    bytes = as.raw(crossprod(codes, code_places(bits))), bits = bits, levels = levels,
    count = length(values)
  )
}

code_places <- function(bits) 2^seq(0, 7, by = bits)

packed_decimals <- function(values) {
  are_whole <- function(values, scale) {
    whole <- round(values * scale)
    all(whole / scale == values & abs(whole) < 2e9, na.rm = TRUE)
  }
  some <- utils::head(values[!is.na(values)], 100)
  for (scale in if (is.double(values)) 10^(0:9)) {
    if (are_whole(some, scale) && are_whole(values, scale)) {
      return(list(whole = as.integer(round(values * scale)), scale = scale))
    }
  }
  list(plain = values)
}

unpacked_values <- function(packed) {
  if (is.null(packed$bytes)) {
    return(packed$plain %||% (packed$whole / packed$scale))
  }
  codes <- outer(code_places(packed$bits), 0:255, function(place, byte) byte %/% place)
  by_byte <- matrix(packed$levels[codes %% 2^packed$bits + 1], nrow(codes))
  values <- by_byte[, as.integer(packed$bytes) + 1L]
  dim(values) <- NULL
  if (length(values) > packed$count) values[seq_len(packed$count)] else values
}
