# Each name has a function rv_<name>(), whose defaults are its paper's.
test_names <- list(
  "Wu 2011, Lee 2012" = c("burden", "skat", "skato"),
  "Lin and Tang 2011" = c("sum", "t1", "t5", "fp", "fu", "vt", "tmax", "erec", "price", "chisq"),
  "Han and Pan 2010" = c("asum", "asumc", "cast", "cmc", "wsum", "score", "ssu", "ssuw", "uminp"),
  "Pan 2014" = c("aspu", "asum_plus", "asum_minus", "asum_2d", "assu", "pwst", "kbac", "bhglm"),
  "Urrutia 2015" = c("calpha", "mkskat"),
  "Liu 2019" = c("acatv", "acato"),
  "rarescore" = "omnibus"
)

#' The tests, and the methods that each can use
#'
#' Every test that `tests` can name, with every method and kind of trait. A test called `name` has
#' the function `rv_name()` for its options.
#'
#' @return A data frame of class `rv_catalog`, with the columns `test`, `source`, `trait`, `method`,
#'   `status` and `size`. `status` is `"valid"`; `"approximate"`, for a method that relies on a
#'   limiting or fitted law; `"invalid"`, for one that needs `rv_control(allow_invalid = TRUE)`; or
#'   `"refused"`. `size` is the measured rate of rejection under the null at the level 0.01, over
#'   that level.
#' @eval describe_sizes()
#' @seealso [rv_methods]
#' @family tests
#' @examples
#' rv_catalog()
#' subset(rv_catalog(), test == "vt" & status != "refused")
#' @export
rv_catalog <- function() {
  catalog <- catalog_statuses()
  sizes <- utils::read.csv(system.file("validation", "sizes.csv", package = "rarescore"))
  key <- function(table) paste(table$test, table$trait, table$method)
  catalog$size <- sizes$size[match(key(catalog), key(sizes))]
  structure(catalog, class = c("rv_catalog", "data.frame"))
}

catalog_statuses <- function() {
  grid <- expand.grid(
    method = all_methods, trait = c("binary", "quantitative"), test = unlist(unname(test_names)),
    stringsAsFactors = FALSE
  )
  status <- unlist(lapply(unique(grid$test), function(name) {
    lapply(c("label", "exchangeable"), method_statuses, test = as_test(name))
  }))
  source <- rep(names(test_names), lengths(test_names))[match(grid$test, unlist(test_names))]
  data.frame(test = grid$test, source, trait = grid$trait, method = grid$method, status)
}

method_statuses <- function(test, residuals) {
  status <- ifelse(all_methods %in% approximate_methods, "approximate", "valid")
  status[!all_methods %in% usable_methods(test, residuals)] <- "invalid"
  status[!all_methods %in% usable_methods(test, residuals, allow_invalid = TRUE)] <- "refused"
  status
}

#' @export
print.rv_catalog <- function(x, ...) {
  if (nrow(x) < length(all_methods) * length(unlist(test_names)) || ncol(x) < 6) {
    return(NextMethod())
  }
  marks <- c(valid = "+", approximate = "~", invalid = "!", refused = ".")[x$status]
  table <- tapply(marks, list(in_order(x$test), in_order(x$method)), paste, collapse = "")
  colnames(table) <- substr(colnames(table), 1, 5)
  print(noquote(table))
  cat(
    "Each pair is for a binary and a quantitative trait.",
    "+ valid   ~ approximate   ! invalid, but allowed on request   . refused",
    sep = "\n"
  )
  invisible(x)
}
