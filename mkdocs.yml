site_name: finwright
site_description: Cooling for electronics
theme: { name: mkdocs, color_mode: auto, highlightjs: false }
use_directory_urls: false
hooks: [scripts/site_hook.py]
validation: { omitted_files: warn, unrecognized_links: warn, anchors: warn }
nav:
  - Start: README.md
  - Tutorials:
      - tutorials/sink.md
      - tutorials/box.md
  - How to:
      - how-to/questions.md
      - how-to/page.md
      - how-to/advise.md
      - how-to/tolerances.md
      - how-to/reports.md
      - how-to/fit.md
      - how-to/verify.md
      - how-to/optimize.md
      - how-to/sweeps.md
      - how-to/batches.md
      - how-to/python.md
  - Reference:
      - reference/design.md
      - reference/model-files.md
      - reference/keys.md
      - reference/tables-of-pairs.md
      - reference/correlations.md
      - reference/glossary.md
      - reference/benchmarks.md
  - Explanation:
      - explanation/textbook.md
      - explanation/heat-sinks.md
      - explanation/walls.md
      - explanation/fans.md
      - explanation/parts.md
      - explanation/pcb.md
      - explanation/enclosures.md
      - explanation/boards.md
      - explanation/networks.md
      - explanation/time.md
      - explanation/validation.md
      - Validation report: report/README.md
      - explanation/architecture.md
