# The analysis behind tools/demo.
library(rarescore)

null <- rv_null(case ~ sex + age + PC1 + PC2, data = rv_example("phenotypes.tsv"), id = "IID")
hits <- rv_scan(
  rv_example("exome.vcf.gz"), null,
  sets = rv_example("genes.tsv"), tests = c("aspu", "skato"), seed = 1
)
print(summary(hits))

folder <- "demo-output"
dir.create(folder, showWarnings = FALSE)
rv_write(hits, file.path(folder, "results.tsv"))
save_plot <- function(type, width, height) {
  path <- file.path(folder, paste0(type, ".png"))
  ggplot2::ggsave(path, plot(hits, type), width = width, height = height, dpi = 200)
}
save_plot("manhattan", width = 9, height = 5.5)
save_plot("qq", width = 7, height = 3.8)
cat("\nSaved in ", folder, "/: ", toString(list.files(folder)), "\n", sep = "")
