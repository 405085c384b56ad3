reference:
  - title: Testing
    contents: [rarescore-package, rv_null, rv_nulls, rv_scan, rv_control, rv_example]
  - title: Topics
    contents: [rv_methods, rv_designs, rv_data_quality, rv_large_scans]
  - title: Inputs
    contents: [rv_genotypes, rv_sets, rv_windows, rv_single_variants]
  - title: Tests
    contents: [rv_catalog, 'has_concept("tests")']
  - title: Results
    contents:
      [print.rv_result, summary.rv_result, plot.rv_result, rv_effective_tests, rv_adjust,
       rv_variants, plot.rv_variants, rv_write, rv_granges]
  - title: Planning a study
    contents: [rv_design, rv_haplotypes, rv_simulate, rv_power]

articles:
  - title: Using rarescore
    navbar: ~
    contents: [rarescore, choosing, inputs, bioconductor, large-scans, switching]
  - title: How it works
    navbar: How it works
    contents: [mathematics, calibration, code-map]
  - title: The papers' tables
    navbar: The papers' tables
    contents: [pan-2014, lin-tang-2011, han-pan-2010, lee-2016, urrutia-2015]
