# Installs the R packages that DESCRIPTION names. Called by tools/setup, and needs only base R.

hard_fields <- c("Depends", "Imports", "LinkingTo")

# Few distributions build these, and compiling them takes minutes. Their tests skip without them.
left_to_the_user <- c("gdsfmt", "SeqArray")

# The least version of each package in the given fields, named by package.
declared_packages <- function(fields) {
  declared <- read.dcf("DESCRIPTION", fields)
  entries <- trimws(unlist(strsplit(declared[!is.na(declared)], ",")))
  entries <- entries[nzchar(entries)]
  versions <- ifelse(grepl(">", entries), sub(".*>=?\\s*([0-9.-]+).*", "\\1", entries), "0.0")
  names(versions) <- sub("\\s*\\(.*", "", entries)
  versions[names(versions) != "R"]
}

missing_packages <- function(versions) {
  is_installed <- function(package, version) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= version
  }
  unique(names(versions)[!as.logical(Map(is_installed, names(versions), versions))])
}

# R's first library if it can be written to, and otherwise the user's own.
writable_library <- function() {
  libraries <- setdiff(.libPaths(), Sys.getenv("RARESCORE_LIB"))
  if (file.access(libraries[1], mode = 2) == 0) {
    return(libraries[1])
  }
  personal <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1])
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
  personal
}

# Installs those of `packages` that the distribution has built.
install_built <- function(packages) {
  names <- outer(c("r-cran-", "r-bioc-"), tolower(packages), paste0)
  offered <- intersect(names, system2("apt-cache", c("pkgnames", "r-"), stdout = TRUE))
  if (length(offered) > 0) {
    options <- c("-y", "-qq", "--no-install-recommends")
    system2("apt-get", c("install", options, offered), env = "DEBIAN_FRONTEND=noninteractive")
  }
}

# Takes what `packages` depend on from the distribution, so that as little as possible is compiled.
install_built_dependencies <- function(packages, available) {
  seen <- packages
  while (length(packages) > 0) {
    direct <- setdiff(unlist(tools::package_dependencies(packages, available, hard_fields)), seen)
    versions <- stats::setNames(rep("0.0", length(direct)), direct)
    install_built(missing_packages(versions))
    packages <- missing_packages(versions)
    seen <- c(seen, direct)
  }
}

# The user's repositories, with R's own choice of CRAN or Bioconductor only where one is lacking.
repositories_for <- function(packages) {
  if (length(getOption("repos")) == 0 || "@CRAN@" %in% getOption("repos")) {
    utils::chooseCRANmirror(ind = 1)
  }
  configured <- getOption("repos")
  if (all(packages %in% rownames(utils::available.packages(repos = configured)))) {
    return(configured)
  }
  utils::setRepositories(ind = 2)
  c(configured, getOption("repos")[setdiff(names(getOption("repos")), names(configured))])
}

install_dependencies <- function(installer, purposes) {
  wanted <- declared_packages(c(hard_fields, if ("test" %in% purposes) "Suggests"))
  if ("lint" %in% purposes) wanted <- c(wanted, lintr = "3.0.0", testthat = "3.0.0")
  wanted <- wanted[!names(wanted) %in% left_to_the_user]

  if (installer == "apt" && length(missing_packages(wanted)) > 0) {
    system2("apt-get", c("update", "-qq"))
    install_built(missing_packages(wanted))
  }
  packages <- missing_packages(wanted)
  if (length(packages) > 0) {
    repos <- repositories_for(packages)
    if (installer == "apt") {
      install_built_dependencies(packages, utils::available.packages(repos = repos))
    }
    utils::install.packages(packages, lib = writable_library(), repos = repos)
  }
  packages <- missing_packages(wanted)
  if (length(packages) > 0) {
    stop("These R packages could not be installed: ", toString(packages), ".", call. = FALSE)
  }
}
