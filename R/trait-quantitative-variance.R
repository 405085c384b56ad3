with_variance_terms <- function(design, variance, data) design

describe_variance <- function(null) NULL
