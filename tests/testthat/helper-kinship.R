# Relationships for the tests of `kinship`: three siblings, a parent and child, cousins, and one
# person alone. The IDs are out of order, and some would not survive being read as numbers.
small_relationships <- function() {
  ids <- c("10", "007", "7", "1e5", "2", "30", "0.50", "9")
  relationships <- diag(c(1, 1.02, 0.98, 1, 1, 1.01, 0.99, 1))
  pairs <- cbind(c(1, 1, 2, 4, 6), c(2, 3, 3, 5, 7))
  relationships[pairs] <- relationships[pairs[, 2:1]] <- c(0.5, 0.46, 0.54, 0.5, 0.125)
  dimnames(relationships) <- list(ids, ids)
  relationships
}

# The slow, obvious kinship_part() of a dense matrix on the right scale.
reference_kinship_part <- function(relationships, ids = rownames(relationships)) {
  people <- sort(unique(ids), method = "radix")
  part <- list(by_row = match(ids, people), first = integer(), second = integer(), value = double())
  for (first in seq_along(people)) {
    for (second in seq_along(people)) {
      value <- relationships[people[first], people[second]]
      if (first < second && value != 0) part[-1] <- Map(c, part[-1], list(first, second, value))
    }
  }
  c(part, list(own = relationships[cbind(people, people)]))
}

without_inbreeding <- function(relationships) {
  diag(relationships) <- 1
  relationships
}

# Row, column and value of the lower triangle.
lower_entries <- function(relationships, diagonal = TRUE) {
  at <- which(relationships != 0 & lower.tri(relationships, diagonal), arr.ind = TRUE)
  at <- unname(at[order(at[, 1]), ])
  data.frame(row = at[, 1], column = at[, 2], value = relationships[at])
}

pair_table <- function(relationships, diagonal = FALSE) {
  entries <- lower_entries(relationships, diagonal)
  ids <- rownames(relationships)
  data.frame(ID1 = ids[entries$row], ID2 = ids[entries$column], relationship = entries$value)
}

# What every scale of the same relationships has in common.
kinship_pairs <- function(kinship, ids, roster = NULL) {
  part <- kinship_part(kinship, ids, roster)
  part[names(part) != "divisor"]
}

quiet_kinship <- function(...) suppressMessages(kinship_pairs(...))

write_text <- function(lines, path) write_bytes(charToRaw(paste0(lines, "\n", collapse = "")), path)
