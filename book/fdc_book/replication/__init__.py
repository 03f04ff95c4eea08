"""The book's experiments, and its verdicts on the paper.

- ``experiments`` has the paper's study, and ``controls`` the studies that it lacks.
- ``readings`` fits each reading of FDC-AGDE to the paper's tables. ``claims`` judges the
  paper's claims, ``specifications`` under other readings, and ``seeds`` with another seed.
- ``centre_bias``, ``causes``, ``constraint_term``, ``discrepancies`` and ``hybrid`` each hold
  the further studies of one chapter. ``studies`` lists every study whose runs are published,
  and ``measurements`` keeps what was measured in whole populations.
- ``hypothesis`` tests the paper's explanation, with ``altered_agde`` and ``signed_model``.
- ``synthetic`` has made-up problems for those studies. ``altered_rivals`` has the optimisers
  that ``discrepancies`` runs, and ``baselines`` those that ``hybrid`` is compared with.
- ``hosts`` tests guides in other optimisers, which are in ``guided_hosts``.
- ``cause_figures`` and ``verdict_figures`` draw results, and ``verdict_table`` lists them.
- ``reproduce`` is the command ``fdc reproduce``.

A new chapter's experiment belongs in a module of its own here, as a function that takes an
`experiments.Experiments` and returns a table of runs. List that function in ``studies``.
"""
