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
  - Getting started:
      - Quick start: index.md
      - Installing: install.md
      - Concepts: concepts.md
      - Notebooks: notebooks.md
  - Your own problem:
      - A problem from its objective: models.md
      - Routes and other lists: routes.md
      - Rosters and other parts: rosters.md
      - Schedules and combined decisions: schedules.md
      - A courier's day: tutorial-couriers.md
      - Pins, starts and breakdowns: planning.md
      - Data and compiling: compiling.md
      - Moves of your own: moves.md
      - Recipes for models: recipes.md
      - A problem as operators: operators.md
      - A problem as a state: states.md
      - A plugin in C: c-plugins.md
  - Graphs and k-plexes:
      - From a CSV file to a picture: tutorial-csv.md
      - Finding k-plexes: kplex.md
      - Graph input and output: graphs.md
      - Max-Cut and QAP: maxcut-qap.md
  - Strategies:
      - Selectors: selectors.md
      - Your own strategies: strategies.md
      - The preset auto: auto.md
      - BLS-RLE: bls-rle.md
  - Experiments:
      - Running an experiment: experiments.md
      - Reports: reports.md
      - Resuming: resuming.md
      - Clusters: clusters.md
      - Tuning: tuning.md
  - How it works:
      - Inside the engine: inside-engine.md
      - How a model is searched: inside-models.md
      - Inside the k-plex search: inside-kplex.md
      - How a table is read: inside-graphs.md
      - Inside the store: inside-stores.md
      - The statistics of a report: inside-reports.md
  - Benchmarks:
      - Method and data: benchmarks.md
      - k-plex search: benchmarks/kplex.md
      - k-plex proofs: benchmarks/proofs.md
      - Models: benchmarks/models.md
      - The preset auto: benchmarks/auto.md
      - Max-Cut, QAP and TSP: benchmarks/maxcut-qap-tsp.md
      - The framework: benchmarks/framework.md
  - Reference:
      - Commands: commands.md
      - Python API: api.md
      - Strategies, context and outcome: interfaces.md
      - Components and presets: components.md
      - Hooks: hooks.md
      - Upgrading: upgrading.md
      - The source's layout: layout.md
      - Contributing: contributing.md
