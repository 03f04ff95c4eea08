"""Every statistic, table and figure takes its runs through `checked`."""

import importlib
import inspect
import pkgutil

import numpy as np
import pandas as pd
import pytest

import fdc
import fdc.report
import fdc_book.paper
from fdc._runs.validation import checked
from fdc.report import plots, stats
from fdc.report.export import save_table
from fdc.report.names import label
from fdc_book import published_runs
from fdc_book.paper import tables


def ordered(methods="ABC"):
    """Each method always beats the next."""
    rows = [
        (problem, method, k, 1 + j + k / 20)
        for problem in ("F1", "F2")
        for j, method in enumerate(methods)
        for k in range(5)
    ]
    return pd.DataFrame(rows, columns=["problem", "method", "run", "fun"])


def takers_of_runs():
    """Find the public functions whose first argument is a table."""
    yield "summarise", fdc.summarise
    packages = fdc.report, fdc_book.paper
    for package, found in ((p, m) for p in packages for m in pkgutil.iter_modules(p.__path__)):
        module = importlib.import_module(f"{package.__name__}.{found.name}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            first = next(iter(inspect.signature(function).parameters.values()), None)
            is_own = (
                function.__module__ == module.__name__ and "._" not in f".{found.name}.{name}"
            )
            if is_own and first and first.annotation is pd.DataFrame:
                yield f"{found.name}.{name}", function


# A first argument with one of these names is a table that was made from runs.
DERIVED = {"table", "tests", "rows", "summary", "verdicts"}
TAKERS = {
    name: function
    for name, function in takers_of_runs()
    if next(iter(inspect.signature(function).parameters)) not in DERIVED
}


def test_the_search_finds_statistics_tables_and_figures():
    assert {"stats.contrast", "tables.table6", "figures.box_plots", "compare.ranks"} <= {
        *TAKERS
    }


@pytest.fixture(scope="module")
def doubled():
    runs = published_runs(history=True).query("run < 2").assign(case="fdc-agde")
    return pd.concat([runs, runs])


@pytest.mark.parametrize("name", TAKERS)
def test_doubled_runs_are_refused_by(name, doubled):
    examples = {pd.DataFrame: doubled, str: "fdc-agde", float: 1e-4, int: 1}
    parameters = inspect.signature(TAKERS[name]).parameters.values()
    needed = [
        p for p in parameters if p.default is p.empty and p.kind == p.POSITIONAL_OR_KEYWORD
    ]
    with pytest.raises(ValueError, match="listed more than once"):
        TAKERS[name](*(examples.get(p.annotation, [1e-4]) for p in needed))


def test_a_study_comes_through_unchanged():
    runs = published_runs()
    pd.testing.assert_frame_equal(checked(runs), runs)


def test_runs_with_other_seeds_are_more_evidence():
    runs = pd.concat([ordered().assign(seed=1), ordered().assign(seed=2)])
    assert fdc.summarise(runs).runs.tolist() == [10] * 6
    assert stats.friedman_scores(runs).tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("method", None, "row 3 of the runs has a blank method"),
        ("problem", " ", "blank problem"),
        ("run", np.nan, "blank run"),
        ("run", 2, "run 2 of 'A' on F1 is listed more than once"),
        ("fun", "n.a.", "fun of run 3 of 'A' on F1 is 'n.a.'"),
        ("violation", np.nan, "violation of run 3"),
        ("violation", -1, "blank or negative"),
        ("best_known", 5, "F1 needs one finite best_known"),
        ("max_evals", 7, "another budget"),
        ("feasible", "no", "True or False"),
    ],
)
def test_one_bad_cell_is_named(column, value, message):
    runs = (
        ordered().assign(violation=0, best_known=0, max_evals=9, feasible=True).astype(object)
    )
    runs.loc[3, column] = value
    with pytest.raises(ValueError, match=message):
        checked(runs)


@pytest.mark.parametrize("order", stats.ORDERS)
@pytest.mark.parametrize("lost", [np.nan, -np.inf])
def test_a_run_without_a_value_ranks_last(order, lost):
    runs = ordered()
    runs.loc[runs.method == "A", "fun"] = lost
    with pytest.warns(UserWarning, match="10 such"):
        assert stats.friedman_scores(runs, order).to_dict() == {"B": 1, "C": 2, "A": 3}


def test_an_infeasible_run_is_no_success_and_ranks_behind():
    runs = ordered().assign(best_known=1.0, best_feasible=np.nan)
    runs["violation"] = np.where(runs.method == "A", 5.0, 0.0)
    assert list(stats.friedman_scores(runs, "competition").index) == ["B", "C", "A"]
    assert fdc.summarise(runs).loc[("F1", "A"), ["fr", "sr"]].tolist() == [0, 0]
    assert stats.contrast(runs, "A", "B", "feasibility").value == -100


def test_a_missing_problem_is_named():
    runs = ordered().assign(best_known=0.0).query("problem != 'F2' or method != 'B'")
    with pytest.warns(UserWarning, match="'B' has no runs on F2"):
        tables.mean_rates(runs)
    with pytest.raises(ValueError, match="'B' has no runs on F2"):
        stats.rank_sum_tests(runs, "A")
    assert stats.contrast(runs, "A", "C").value == 0


def test_beating_the_best_known_value_draws_a_warning():
    with pytest.warns(UserWarning, match="below best_known"):
        stats.friedman_scores(ordered().assign(best_known=2.3))


def test_runs_may_count_from_anywhere():
    runs = ordered()
    runs.loc[runs.method == "B", "run"] += 1
    assert stats.friedman_scores(runs).tolist() == [1, 2, 3]


TYPED = ["do nothing", "=SUM(A1)", "-x", r"a$\nonsense$b", "_mine", "[v2] 5%", "agde mod"]


def test_labels_stay_as_typed_in_figures():
    assert list(map(label, TYPED)) == TYPED
    runs = ordered(TYPED).assign(evals_to_success=5.0, max_evals=10, best_known=0.0)
    for draw in (plots.friedman, plots.box_plots, plots.share_reached):
        figure = draw(runs)
        figure.draw_without_rendering()  # fails if a label is read as maths
    assert len(figure.legends[0].get_texts()) == len(TYPED)


def test_labels_stay_text_in_csv_and_latex(tmp_path):
    save_table(pd.DataFrame({"Algorithm": TYPED, "@n": -1.5}), tmp_path / "t")
    lines = (tmp_path / "t.csv").read_text().splitlines()
    assert lines[:4] == ["Algorithm,'@n", "do nothing,-1.5", "'=SUM(A1),-1.5", "'-x,-1.5"]
    latex = (tmp_path / "t.tex").read_text()
    assert r"a\$\textbackslash{}nonsense\$b" in latex
    assert r"{}[v2] 5\%" in latex


def test_an_absurd_number_of_runs_is_refused():
    with pytest.raises(ValueError, match="1,000,000,000,000 runs in all"):
        fdc.run_study("P7", "agde", runs=10**12)
