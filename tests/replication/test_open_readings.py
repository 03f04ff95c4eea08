"""The three smaller readings that are varied."""

import numpy as np
import pandas as pd
import pytest

from fdc_book.replication import open_readings


def test_the_absolute_scores_agree_with_a_hand_calculation():
    X = np.array([[0.0, 0.0], [3.0, 4.0], [1.0, -1.0]])  # distances 0, 7 and 2
    F = np.array([1.0, 5.0, 2.0])  # normF is 1, 0 and 3/4
    C = np.array([[0.0, 0.0], [1.0, 1.0], [0.0, 8.0]])  # distances 0, 2 and 8
    fdb, fdc = open_readings._fdb_absolute, open_readings._fdc_absolute
    assert fdb(X, F, C, 0) == pytest.approx([1, 1, 3 / 4 + 2 / 7])
    assert fdc(X, F, C, 0) == pytest.approx([1, 1 + 1 / 4, 3 / 4 + 2 / 7 + 1])
    # From an infeasible reference, the feasible member still gets no constraint term.
    assert fdc(X, F, C, 1)[0] == fdb(X, F, C, 1)[0] == 2


def test_each_change_is_set_against_its_own_method():
    changed = [f"{name}; {change}" for change, name in open_readings.changes()]
    winner = f"Case 7; {open_readings.FDB}"
    runs = pd.DataFrame(
        [
            (problem, method, method == winner or (method, problem) == ("Case 7", "P2"))
            for problem in ("P1", "P2")
            for method in [*open_readings.AS_READ, *changed]
        ],
        columns=["problem", "method", "solved"],
    )
    found = open_readings.effects(runs)
    assert list(found.difference) == [0, -50, 50, 0, 0, -50, 0, 0]
    assert list(found.loc[open_readings.FDB, "Case 7"][:4]) == [50, 100, 0, 100]
