# A checkpoint is a folder with a manifest, which says what scan it is for, and a file for each
# finished chunk. Each file is a mark, a checksum and a serialised list.

checkpoint_format_version <- 1L
checkpoint_mark <- charToRaw("rarescore checkpoint\n")

manifest_path <- function(folder) file.path(folder, "manifest")
chunk_path <- function(folder, number) file.path(folder, sprintf("chunk-%06d", number))

write_checked <- function(value, path) {
  content <- serialize(value, NULL, version = 3)
  bytes <- c(checkpoint_mark, fingerprint(content), content)
  write_atomically(path, function(draft) {
    writeBin(bytes, draft)
    isTRUE(file.size(draft) == length(bytes))
  })
}

# NULL if the file is absent or damaged.
read_checked <- function(path) {
  bytes <- if (utils::file_test("-f", path)) readBin(path, "raw", file.size(path))
  start <- seq_len(length(checkpoint_mark) + 8)
  is_whole <- length(bytes) > length(start) &&
    identical(bytes[start], c(checkpoint_mark, fingerprint(bytes[-start])))
  if (is_whole) unserialize(bytes[-start])
}

# NULL, or the `folder` and its `manifest`, which is NULL for a new checkpoint.
open_checkpoint <- function(checkpoint) {
  if (is.null(checkpoint)) {
    return(NULL)
  }
  check_string(checkpoint)
  refuse <- function(fault, remedy) {
    abort(sprintf("The checkpoint \"%s\" %s.", checkpoint, fault), remedy)
  }
  dir.create(checkpoint, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(checkpoint)) refuse("is not a folder and cannot be made", "Choose another path.")
  folder <- normalizePath(checkpoint, winslash = "/")
  manifest <- read_checked(manifest_path(folder))
  if (is.null(manifest) && length(list.files(folder, "^(chunk-[0-9]+|manifest)$")) > 0) {
    refuse("has lost its manifest, or that is damaged", "Delete the folder, or choose another.")
  }
  if (isTRUE(manifest$version > checkpoint_format_version)) {
    refuse("was written by a later rarescore", "Update the package, or choose another folder.")
  }
  list(folder = folder, manifest = manifest)
}

is_of_first_release <- function(manifest) {
  !is.null(manifest) && !"`collapse`" %in% names(manifest$fingerprints)
}

tell_of_first_release <- function(store) {
  if (isTRUE(store$is_old)) {
    inform(
      "This checkpoint is of rarescore 0.1.0, and its finished rows stay as they are.",
      "They lack the later corrections and columns. To have those, scan into an empty folder."
    )
  }
}

# Vectors and lists alone. A function is known by its text and by the variables that it uses.
plain_data <- function(x, depth = 5) {
  if (is.function(x)) {
    list(deparse(x, control = NULL), if (depth > 0) plain_data(outside_values(x), depth - 1))
  } else if (is_s4(x, "CsparseMatrix")) {
    attributes(x)[c("i", "p", "x")]
  } else if (is.list(x)) {
    lapply(as.list(x), plain_data, depth)
  } else if (is.atomic(x) && !is.complex(x)) {
    x
  }
}

# The order of the phenotypes' rows changes no result, and `families` only repeats `random`.
design_without_rows <- function(null) {
  design <- replace(subset_design(null, TRUE), "rows", list(NULL))
  design[names(design) != "families"]
}

# What a scan's rows depend on, named as an error would name each part.
scan_fingerprints <- function(study, matches, source, in_masks, bound, manifest) {
  genotypes <- study$genotypes
  # Release 0.1.0 took no build from a header.
  if (is_of_first_release(manifest)) genotypes$declared_build <- NULL
  as_stored <- if (is_of_first_release(manifest)) design_in_1 else identity
  designs <- lapply(matches, function(match) plain_data(as_stored(design_without_rows(match$null))))
  fingerprints_of(
    genotypes, list(names(matches), designs, lapply(matches, `[[`, "rows")), source, in_masks,
    Map(as_first_trusted, bound, study$traits, matches), study$traits[[1]]$settings
  )
}

fingerprints_of <- function(genotypes, models, source, in_masks, bound, settings) {
  parts <- list(
    "genotypes" = list(
      lapply(genotypes$stamps, function(stamps) file_stamps(stamps$files)[-1]), genotypes$content,
      genotypes$options, genotypes$allowed_filters, genome_build(genotypes), genotypes$male
    ),
    "null model" = models,
    "sets or masks" = list(
      source[c("sets", "sites", "reference")], source$members[c("set", "site")], in_masks,
      colnames(in_masks)
    ),
    "tests or weights" = list(names(settings$tests), plain_data(bound))
  )
  settings[c("tests", "threads")] <- NULL
  c(lapply(parts, fingerprint), setting_fingerprints(settings))
}

# A trait's bound tests as the first release had them, so that its checkpoints still match.
as_first_trusted <- function(bound, trait, match) {
  with_trust(bound, trait$settings$tests, was_normal_in_1(match$null))
}

setting_fingerprints <- function(settings) {
  stats::setNames(lapply(settings, fingerprint), sprintf("`%s`", names(settings)))
}

# Returns a store of chunks: its `folder`, the `label` that marks this scan's chunks in it, and the
# `firsts` of plan_chunks(), which a checkpoint fixes. A manifest with no chunk yet may be replaced.
# A setting that an older one does not know had its default there.
start_checkpoint <- function(folder, fingerprints, seed, firsts) {
  as_store <- function(manifest) {
    list(
      folder = folder, label = fingerprint(manifest), firsts = manifest$firsts,
      is_old = is_of_first_release(manifest)
    )
  }
  kept <- open_checkpoint(folder)$manifest
  if (length(list.files(folder, "^chunk-[0-9]+$")) == 0) {
    manifest <- list(
      version = checkpoint_format_version, fingerprints = fingerprints, seed = seed, firsts = firsts
    )
    write_checked(manifest, manifest_path(folder))
    return(as_store(manifest))
  }
  known <- c(kept$fingerprints, setting_fingerprints(rv_control()))[names(fingerprints)]
  differing <- names(fingerprints)[!mapply(identical, known, fingerprints)]
  if (length(differing) > 0) {
    abort(
      sprintf(
        "The checkpoint \"%s\" is of another scan. What differs: %s.", folder,
        paste(differing, collapse = "; ")
      ),
      if ("genotypes" %in% differing) "Genotype files must keep their sizes and dates.",
      "Repeat the call that made it, or choose another folder."
    )
  }
  as_store(kept)
}

# A chunk names its scan and its number, so that neither a stray copy nor the work of another scan
# that still writes there is taken for it.
write_chunk <- function(store, number, part) {
  chunk <- list(label = store$label, number = number, part = part)
  write_checked(chunk, chunk_path(store$folder, number))
}

# NULL for a chunk that is still to do.
read_chunks <- function(store, numbers) {
  folder <- store$folder
  parts <- vector("list", length(numbers))
  if (is.null(folder)) {
    return(parts)
  }
  present <- which(file.exists(chunk_path(folder, numbers)))
  parts[present] <- lapply(numbers[present], function(number) {
    kept <- read_checked(chunk_path(folder, number))
    if (identical(kept$label, store$label) && kept$number == number) kept$part
  })
  damaged <- numbers[present][lengths(parts[present]) == 0]
  if (length(damaged) > 0) {
    inform(sprintf(
      "Damaged in the checkpoint, or of another scan, and so done again: %s.",
      some_of(basename(chunk_path(folder, damaged)))
    ))
  }
  parts
}
