format: jb-book
root: book/intro
parts:
  - caption: The method
    numbered: 2
    chapters:
      - file: book/penalty
      - file: book/evolution
      - file: book/constraint-matrix
      - file: book/distances
      - file: book/scores
      - file: book/dynamic
      - file: book/cases
  - caption: The replication
    numbered: 2
    chapters:
      - file: book/problems
      - file: book/results
      - file: book/rivals
      - file: book/comparison
      - file: book/replication
      - file: book/held-out
  - caption: Your own work
    numbered: 2
    chapters:
      - file: book/own-problem
      - file: book/studies
      - file: book/projects
  - caption: Appendices
    chapters:
      - file: book/notation
      - file: book/held-out-problems
      - file: book/lecturers
      - file: book/paper-index
      - file: book/speed
      - file: book/reproducibility
      - file: book/api
      - file: book/bibliography
