with_predictions <- function(design, predictions) design

describe_predictions <- function(null) NULL
