site_name: ilskit
site_description: Pluggable iterated local search, and a fast maximum k-plex solver
strict: true
use_directory_urls: false
theme: {name: readthedocs, highlightjs: false}
exclude_docs: |
  /*.py
  __pycache__/
validation: {omitted_files: warn, anchors: warn, unrecognized_links: warn}
nav:
  - Quick start: index.md
  - Installing: install.md
  - Concepts: architecture.md
  - Tutorials:
      - A problem from its objective: models.md
      - Routes and other lists: routes.md
      - Rosters and other parts: rosters.md
      - Schedules and combined decisions: schedules.md
      - Recipes for models: recipes.md
      - Your first search: tutorial-search.md
      - A problem as operators: operators.md
      - A problem as a state: tutorial-problem.md
      - From a CSV file to a picture: tutorial-csv.md
      - Your own strategies: tutorial-strategy.md
      - A plugin in C: tutorial-c.md
  - Using it:
      - Choosing actions: selection.md
      - Graph input and output: graphs.md
      - More than one group: groups.md
      - Experiments: experiments.md
      - Resuming: resuming.md
      - Reports: reports.md
      - Clusters: clusters.md
      - Tuning: tuning.md
  - Methods:
      - The preset auto: auto.md
      - How a model is searched: model-search.md
      - BLS-RLE: method.md
      - The k-plex search: kplex.md
      - Max-Cut and QAP: problems.md
  - Benchmarks:
      - Method and data: benchmarks.md
      - k-plex search: benchmarks/kplex.md
      - k-plex proofs: benchmarks/proofs.md
      - Models: benchmarks/models.md
      - The preset auto: benchmarks/auto.md
      - Max-Cut, QAP and TSP: benchmarks/problems.md
      - The framework: benchmarks/framework.md
  - Reference:
      - Commands and Python API: api.md
      - Components and presets: reference.md
  - Contributing: contributing.md
