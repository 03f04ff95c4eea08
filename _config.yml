title: Guides for Constrained Evolution
author: The fdc-agde contributors
copyright: "2026"
exclude_patterns: [".*", venv, book/slides]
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
      book/discrepancies: table6.html#ch-discrepancies
      book/paper-index: readings.html#app-paper-index
    # Released anchors that a page has lost, with the label to which each now leads.
    moved_anchors:
      book/article:
        tab-article-cases: tab-paper-2
        results: sec-article-replicates
        the-gain-over-agde-replicates-and-the-lead-over-the-best-rivals-is-unconfirmed: sec-article-replicates
        no-single-reading-gives-all-the-published-numbers: sec-article-replicates
        entries-that-we-could-not-reproduce: sec-article-replicates
        tab-article-fit: sec-results-readings
        tab-article-controls: sec-article-replicates
        the-score-is-not-shown-to-be-what-helps: sec-article-explored
        the-gain-depends-on-the-trigger-and-on-the-tolerance: sec-article-explored
        the-hypothesis-and-the-cause-of-the-gain: sec-article-explored
        fig-article-curve: sec-replication-every-reading
        tab-article-hypothesis: sec-replication-verdicts
      book/studies:
        fig-studies-boxes: fig-studies-targets
        fig-compare-ranks: ch-compare
        tab-compare-wins: tab-studies-verdicts
      book/statistics:
        tab-statistics-runs: tab-statistics-rates
        tab-statistics-tests: tab-statistics-holm
        equation-eq-statistics-friedman: tab-statistics-friedman
        equation-eq-statistics-critical: tab-statistics-friedman
        ex-statistics-critical: tab-statistics-friedman
      book/cases:
        seven-cases-algorithm-3-and-fdc-agde: ch-cases
        a-rule-says-which-guide-plays-which-role: tab-paper-2
        alg-rule: tab-paper-2
        algorithm-3-lets-rules-take-turns: tab-paper-2
        the-seven-cases: tab-paper-2
        fig-cases-nesting: tab-paper-2
        the-pick-can-matter-as-much-as-the-case: fig-cases-picks
        from-seven-cases-to-fdc-agde: sec-cases-headline
        the-whole-method-assembled: ch-assembly
        capstone-write-case-7: sec-cases-capstone
      book/problems:
        one-problem-close-up-a-coil-spring: sec-problems-spring
        sec-problems-spring: sec-problems-spring
        fig-problems-spring: fig-problems-spring
        fig-problems-wedge: sec-problems-spring
        watch-where-they-look: fig-rivals-shift
        fig-rivals-points: fig-rivals-shift
      book/results:
        the-experiment: sec-comparison-rates
        two-rivals-succeed-about-as-often: sec-comparison-rates
        by-roulette-every-case-succeeds-more-often-than-agde: sec-results-gain
        here-most-of-the-gain-is-in-the-last-digits: sec-results-tolerance
        which-of-these-is-the-paper-s-fdc-agde: sec-results-readings
        sec-results-readings: sec-results-readings
        tab-results-readings: tab-results-readings
        tab-results-clues: sec-results-readings
        fdc-agde-against-ten-rivals: ch-comparison
        it-is-one-of-three-leaders-fig-2: fig-paper-2
        it-wins-against-eight-rivals-and-is-level-with-two-table-5: tab-paper-5
        tab-comparison-rates: tab-comparison-rates
        tab-comparison-entrants: tab-comparison-entrants
      book/controls:
        would-an-older-method-do-as-well: sec-controls-ablation
        sec-controls-classic: sec-controls-ablation
        tab-controls-classic: tab-controls-ablation
        does-the-best-of-seven-tell-another-story: sec-controls-budgets
        sec-controls-budgets: sec-controls-budgets
        tab-controls-budgets: tab-controls-budgets
        the-gain-carries-over: tab-controls-held-out
        fig-held-out-success: tab-controls-held-out
      book/causes:
        why-it-works: ch-causes
        why-do-guides-help-agde: sec-causes-roles
        agde-s-step-is-long-and-one-way: sec-causes-steps
        bound-handling-explains-only-part-of-the-loss: sec-causes-bounds
        sec-causes-bounds: sec-causes-bounds
        tab-causes-bounds: tab-causes-bounds
        short-steps-explain-the-gain-of-cases-5-and-7: sec-causes-best
        sec-causes-best: sec-causes-best
        when-does-the-constraint-term-help: ch-constraint-term
        ch-constraint-term: ch-constraint-term
        the-paper-s-problems-are-a-weak-test: sec-term-margin
        sec-term-margin: sec-term-margin
        the-term-appears-to-add-diversity-but-no-clear-speed: sec-term-hypothesis
        sec-term-hypothesis: sec-term-hypothesis
        tab-term-hypothesis: tab-term-hypothesis
        the-dynamic-strategy-has-little-to-do: sec-term-switch
        sec-term-switch: sec-term-switch
        tab-term-switch: tab-term-switch
        the-term-can-keep-a-small-population-from-collapsing: sec-term-needle
        sec-term-needle: sec-term-needle
        tab-term-ripples: tab-term-ripples
        with-its-signs-kept-the-matrix-can-repair-trials: sec-term-signs
        sec-term-signs: sec-term-signs
        tab-term-repair: sec-term-signs
        ex-term-runs: ex-term-runs
      book/constraint-term:
        sec-term-margin: sec-term-margin
        sec-term-switch: sec-term-switch
        tab-term-switch: tab-term-switch
        sec-term-needle: sec-term-needle
        tab-term-ripples: tab-term-ripples
        sec-term-signs: sec-term-signs
        tab-term-repair: sec-term-signs
      book/replication:
        much-of-what-the-paper-reports-comes-out-again: sec-replication-numbers
      book/constraint-matrix:
        fig-paper-1: fig-paper-1
        the-plan-change-one-step-of-the-search: fig-paper-1
    redirect_html_template_file: book/_ext/booktools/redirect.html
    html_use_index: false
    html_domain_indices: false
    toc_object_entries_show_parents: hide
    html_static_path: [book/_static]
    html_css_files: [access.css, book.css, print.css]
    html_js_files: [access.js]
    html_scaled_image_link: false
    html_theme_options: {navbar_persistent: [], use_fullscreen_button: false}
