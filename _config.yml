title: Guides for Constrained Evolution
author: The fdc-agde contributors
copyright: "2026"
exclude_patterns: [".*", venv]
bibtex_bibfiles: [book/refs.bib]

execute:
  execute_notebooks: cache
  timeout: -1  # no limit, however slow the machine
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.githubpages
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx_proof
    - sphinx_reredirects
    - sphinx-mathjax-offline
  local_extensions: {booktools: book/_ext}
  config:
    include_patterns: ["book/**"]
    language: en
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    bibtex_reference_style: author_year_round
    bibtex_default_style: author_year
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_rtype: false
    napoleon_use_param: false
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    default_role: code
    # The build is offline, so types from other libraries have no page to link to.
    nitpick_ignore_regex: [["py:(class|exc|obj)", '(?!fdc\.).*']]
    # Pages that were released and then merged into others.
    exercise_style: solution_follow_exercise  # no link in the title that unfolds a solution
    redirects:
      book/held-out-problems: field-guide.html#app-held-out-problems
      book/distances: constraint-matrix.html#ch-distances
      book/dynamic: scores.html#ch-dynamic
      book/assembly: cases.html#ch-assembly
      book/notation: glossary.html#app-notation
      book/rivals: problems.html#ch-rivals
      book/comparison: results.html#ch-comparison
      book/held-out: controls.html#ch-held-out
      book/constraint-term: causes.html#ch-constraint-term
      book/discrepancies: table6.html#ch-discrepancies
      book/paper-index: readings.html#app-paper-index
    # Released anchors that a page has lost, with the label to which each now leads.
    moved_anchors:
      statistics:
        tab-statistics-runs: tab-statistics-rates
        tab-statistics-tests: tab-statistics-holm
        equation-eq-statistics-friedman: tab-statistics-friedman
        equation-eq-statistics-critical: tab-statistics-friedman
        ex-statistics-critical: tab-statistics-friedman
    redirect_html_template_file: book/_ext/booktools/redirect.html
    html_use_index: false
    html_domain_indices: false
    toc_object_entries_show_parents: hide
    html_static_path: [book/_static]
    html_css_files: [access.css, book.css, print.css]
    html_js_files: [access.js]
    html_scaled_image_link: false
    html_theme_options: {navbar_persistent: [], use_fullscreen_button: false}
