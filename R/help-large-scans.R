#' Large scans: checkpoints, workers and clusters
#'
#' [rv_scan()] tests its sets a chunk at a time, so its memory does not grow with their carriers.
#' Neither the chunks, the threads nor the workers change a row of the result.
#'
#' @section Checkpoints:
#' With `checkpoint = "folder"`, each finished chunk is written there, whole or not at all. The same
#' call then does only the rest, and returns the table that an unbroken run would have. It may use
#' other `threads` and another `BPPARAM`, and with `seed = NULL` it takes the first call's seed.
#'
#' * A checkpoint of rarescore 0.1.0 resumes, with a message. Its finished rows stay as they are,
#'   without the later corrections and with `NA` in the later columns.
#' * A checkpoint of other genotypes, null models, sets, tests or settings is refused, and the error
#'   says which. Genotype files are known by their sizes and dates, so copy them with `cp -p`.
#' * A damaged chunk is done again. A full disk is an error, and what was finished stays.
#' * The folder is kept when the scan ends. Its format has a version, as a saved null model has, and
#'   later releases will open it.
#'
#' @section Workers:
#' `BPPARAM` takes any back end of BiocParallel. The sets are split into a job for each worker, or
#' for each of its `tasks` if those are more. A worker gets the null model and its own sets, opens
#' the genotype files itself and uses `threads` threads. A matrix in memory is sent whole.
#'
#' The calling process first lists the variants, which for a VCF or BCF file is a pass over it. An
#' index spares each worker a pass of its own. PLINK and BGEN files need neither.
#'
#' The chunks of a lost worker are run again, until three rounds in a row have finished none.
#'
#' @section A phenome:
#' With [rv_nulls()] as `null`, the genotypes are decoded once into a temporary file, which takes
#' about four bytes for each carrier and missing call of the sets' variants. `TMPDIR` says where.
#' The traits then take turns, so only one fitted model is in memory at a time. With `output`, each
#' trait's rows go to its own file as soon as they are done, and are not kept.
#'
#' ```r
#' nulls <- rv_nulls(~ age + sex + PC1 + PC2, "phenotypes.tsv")
#' paths <- rv_scan("exome.bed", nulls, "genes.tsv", output = "results", checkpoint = "progress")
#' ```
#'
#' * A file is named after its trait, with unsafe characters written as in a web address: `a/b`
#'   gives `a%2Fb.tsv`.
#' * A trait whose model cannot be fitted to the genotyped samples, or does not suit the tests, is
#'   left out with a warning. What is said of many traits is said once, at the end.
#' * A checkpoint keeps whole traits. With `output`, a trait whose file is gone or changed is done
#'   again.
#' * The workers of `BPPARAM` take whole traits, and each decodes the genotypes once. They write the
#'   files themselves if they see the folder.
#' * On Linux, `threads` forked processes each scan their own traits, if there are at least four
#'   traits for each. `options(rarescore.fork = FALSE)` uses threads instead, as other systems do.
#'
#' @section A Slurm cluster:
#' The nodes must have rarescore, and see the genotypes and the working directory under the same
#' paths. Without a checkpoint that they see too, one lost job can cost the others' work.
#'
#' ```r
#' cluster <- BiocParallel::BatchtoolsParam(
#'   workers = 20, cluster = "slurm",
#'   template = system.file("cluster", "slurm.tmpl", package = "rarescore"),
#'   resources = list(ncpus = 2, memory = 2000, walltime = 3600)
#' )
#' hits <- rv_scan(
#'   "exome.bed", null, "genes.tsv",
#'   threads = 2, checkpoint = "scan-checkpoint", BPPARAM = cluster
#' )
#' ```
#'
#' `memory` is in megabytes a job and `walltime` in seconds; `partition` and `account` may be added.
#' For SGE and LSF, give `cluster = "sge"` or `"lsf"` and your site's template. `inst/bench` has the
#' measured speed and memory, and a projection to a biobank.
#' @examples
#' null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
#' folder <- tempfile()
#' scan <- function() {
#'   rv_scan(rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), checkpoint = folder)
#' }
#' identical(scan(), scan())
#' unlink(folder, recursive = TRUE)
#' @name rv_large_scans
NULL
