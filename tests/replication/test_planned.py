"""The planned study's analysis, on made-up runs whose verdicts are known."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import wilcoxon

import fdc
from fdc._solving.registry import get_method
from fdc._study.cell import Cell
from fdc.adapters import coco
from fdc_book.replication import planned
from fdc_book.replication.experiments import without_constraint_term

CHECKPOINTS = np.unique([*np.floor(10 ** (np.arange(47) / 10)), 50_000])
BARE3, BARE7 = planned.WITHOUT_TERM.values()
TARGET = 100 / 41  # the area that one more target adds, in points


def made_up(extra=lambda r: 0, first=lambda r: 60):
    """Runs that reach 20 targets, and ``extra`` more, at every checkpoint."""
    runs = (
        planned.listing()
        .reset_index()
        .merge(pd.Series(planned.METHODS, name="method"), "cross")
    )
    errors = 10.0 ** (2.1 - 0.2 * (20 + extra(runs) + 0 * runs.function))
    return runs.assign(
        run=0,
        best_known=0.0,
        max_evals=50_000,
        evals_to_feasible=first(runs),
        history_nfev=[CHECKPOINTS] * len(runs),
        history_best_feasible=[np.full(CHECKPOINTS.size, error) for error in errors],
    )


def test_the_area_agrees_with_a_hand_calculation():
    runs = made_up()
    # Of 28 checkpoints from 100 on, 10 are infeasible, 10 reach 11 targets and 8 reach all 41.
    steps = np.select([CHECKPOINTS < 1000, CHECKPOINTS < 10_000], [np.inf, 0.9], 0.0)
    runs.at[0, "history_best_feasible"] = steps
    first = (10 * 11 + 8 * 41) / (28 * 41)
    area = planned.areas(runs)
    assert area.shape == (54, 8)
    assert area.agde[1, 1] == pytest.approx(100 * (first + 4 * 20 / 41) / 5)
    assert area.de[1, 1] == pytest.approx(20 * TARGET)


def test_equal_methods_differ_negligibly():
    found = planned.verdicts(made_up(first=lambda r: np.inf))
    assert list(found.verdict) == ["negligible"] * 7 + ["inconclusive"]
    assert not found.marked.any()


def test_each_hypothesis_compares_its_own_pair():
    behind = {"agde": 1, BARE3: 2, planned.RANDOM_GUIDE: 3, "de": -4, "lshade-spacma": -5}
    behind |= {planned.CASE3: 0, planned.CASE7: -1, BARE7: 5}
    runs = made_up(lambda r: -r.method.map(behind), lambda r: 60 + (r.method == BARE7))
    found = planned.verdicts(runs.sample(frac=1, random_state=0))
    expected = [k * TARGET for k in (1, 2, 3, -4, -5, 6, 0)] + [50]
    assert list(found.difference) == pytest.approx(expected)
    assert "".join(found.verdict.str[0]) == "sssccsns"
    assert list(found.wins) == [54, 54, 54, 0, 0, 54, 0, 54]
    assert not found.marked.any()


def test_the_seventh_sets_many_constraints_against_few_on_each_objective():
    runs = made_up(lambda r: 2 * ((r.method == planned.CASE7) & (r.constraints > 9)))
    seventh = planned.verdicts(runs).loc[7]
    assert (seventh.wins, seventh.p, seventh.verdict) == (9, 2 / 2**9, "supported")
    assert seventh.difference == pytest.approx(TARGET)
    assert seventh.p_holm == 7 * seventh.p  # only the sixth has a smaller p


def test_a_gain_on_two_objectives_alone_is_marked_and_one_on_one_is_inconclusive():
    def verdict(objectives):
        runs = made_up(lambda r: -5 * ((r.method == "agde") & (r.objective <= objectives)))
        return tuple(planned.verdicts(runs).loc[1, ["verdict", "marked"]])

    assert verdict(2) == ("supported", True)
    assert verdict(1) == ("inconclusive", False)  # p is 1/32 before Holm's correction


def test_the_p_value_is_scipys():
    runs = made_up(lambda r: np.random.default_rng(0).integers(-15, 15, len(r)))
    values = planned.differences(runs)[1].round(9)
    assert planned.verdicts(runs).p[1] == pytest.approx(wilcoxon(values).pvalue, abs=0.01)


def test_no_run_may_be_left_out():
    with pytest.raises(ValueError, match="1 of the plan's 2,160 runs are missing"):
        planned.verdicts(made_up().iloc[1:])


def test_the_controls_drop_the_term_and_nothing_else():
    for case, bare in planned.WITHOUT_TERM.items():
        assert without_constraint_term(get_method(case)[1]).name == bare


def test_the_listed_problems_are_cocos_and_can_be_published():
    pytest.importorskip("cocoex")
    theirs = coco.problems("bbob-constrained", 5, range(1, 6))
    for listed, real in zip(planned.problems(), theirs, strict=True):
        assert (listed.name, listed.kernel, listed.n_ineq) == (
            real.name,
            real.kernel,
            real.n_ineq,
        )
        assert [*listed.lower, *listed.upper] == [*real.lower, *real.upper]
        assert listed.best_known == pytest.approx(real.best_known, rel=1e-13)
    assert Cell(listed, "de", fdc.Case(free=["r1", "r2", "r3"]), 100, 0).is_built_in
    per_objective = planned.listing().groupby("objective").constraints.unique()
    assert [list(counts) for counts in per_objective] == [[1, 3, 9, 12, 16, 31]] * 9
