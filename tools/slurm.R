# Runs a scan on the Slurm cluster that tools/slurm has started, once whole and once losing a job.
library(rarescore)

cluster <- BiocParallel::BatchtoolsParam(
  workers = 2, cluster = "slurm",
  template = system.file("cluster", "slurm.tmpl", package = "rarescore"),
  resources = list(ncpus = 2, memory = 2000, walltime = 3600)
)
null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"))
scan <- function(...) {
  rv_scan(rv_example("exome.vcf.gz"), null, rv_example("genes.tsv"), seed = 1, threads = 2, ...)
}
stopifnot(identical(scan(checkpoint = "scan-checkpoint", BPPARAM = cluster), scan()))
cat("Slurm gives the table of a local scan.\n")

cancelled <- file.path(getwd(), "cancelled")
cancelling <- rv_skat(weights = eval(bquote(function(maf) {
  job <- Sys.getenv("SLURM_JOB_ID")
  if (nzchar(job) && dir.create(.(cancelled), showWarnings = FALSE)) {
    system2("scancel", job)
    Sys.sleep(60)
  }
  1 - maf
})))
lost <- scan(tests = cancelling, checkpoint = "second-checkpoint", BPPARAM = cluster)
stopifnot(dir.exists(cancelled), identical(lost, scan(tests = cancelling)))
cat("It does so too when a job is cancelled.\n")
