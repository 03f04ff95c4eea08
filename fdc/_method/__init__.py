"""The paper's method, compiled. ``fdc/plain.py`` is the same method, written to be read first.

1. ``scores``: distances, scores and the choice of a guide (Algorithm 1).
2. ``cases``: the seven cases of Table 2, as data.
3. ``agde``: one generation of AGDE with guides (Algorithms 2 to 4).

``population`` holds the members and their ranking, and ``rescoring`` only saves time.
``own_scores`` and ``own_sheets`` let a user's function be the score.
"""
