"""The method. Read it in this order:

1. ``constraints``: violations and the penalised fitness (Eq. 5 and 24 to 26).
2. ``scores``: distances, scores and the choice of a guide (Algorithm 1).
3. ``cases``: the seven cases of Table 2, as data.
4. ``agde``: one generation of AGDE with guides (Algorithms 2 to 4).

``problem`` describes what to solve, and ``ledger`` and ``objective`` count what is spent on
it. ``population``, ``stream`` and ``result`` hold members, random numbers and the outcome.
Nothing here imports from outside this folder.
"""
