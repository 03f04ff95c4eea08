format: jb-book
root: book/intro
parts:
  - caption: I. Constrained evolutionary search
    numbered: 2
    chapters:
      - file: book/penalty
      - file: book/evolution
      - file: book/family
      - file: book/constraints
  - caption: II. Building FDC-AGDE
    numbered: 2
    chapters:
      - file: book/constraint-matrix
      - file: book/scores
      - file: book/cases
  - caption: III. Testing a claim
    numbered: 2
    chapters:
      - file: book/problems
        title: Benchmarks and rivals (Table 3)
      - file: book/statistics
      - file: book/results
        title: Does it replicate? (Table 5, Fig. 2 to 4)
      - file: book/controls
      - file: book/causes
      - file: book/constraint-term
      - file: book/replication
  - caption: IV. Your own work
    numbered: 2
    chapters:
      - file: book/own-problem
      - file: book/studies
      - file: book/own-optimiser
      - file: book/projects
  - caption: Beside the book
    chapters:
      - file: book/playground
      - file: book/start
      - file: book/article
        title: The article
  - caption: Appendices
    numbered: 1
    chapters:
      - file: book/glossary
      - file: book/readings
        title: Reading the paper, with an index to its tables and figures
      - file: book/plan
      - file: book/table6
      - file: book/more-experiments
      - file: book/field-guide
      - file: book/lecturers
      - file: book/reproducibility
      - file: book/further-reading
      - file: book/bibliography
  - caption: The package's manual
    numbered: 1
    chapters:
      - file: book/api
      - file: book/stored-runs
      - file: book/compare
      - file: book/hybrid
      - file: book/rival-details
      - file: book/compiled
      - file: book/speed
      - file: book/building
