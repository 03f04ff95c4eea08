"""Differences finer than the digits given are ties, and values that are only small are not."""

import numpy as np
import pandas as pd
import pytest

import fdc
from fdc.report import stats


@pytest.fixture
def read(tmp_path):
    def read(best_known="", **cells):
        rows = [f"F1,{m},{cell},{best_known}\n" for m in cells for cell in cells[m]]
        (tmp_path / "a.csv").write_text("problem,method,value,optimum\n" + "".join(rows))
        return fdc.read_results(tmp_path / "a.csv")

    return read


@pytest.mark.parametrize(
    ("cells", "rounding"),
    [
        (["1.27E-02", "3.10E+03", "0.00E+00"], [5e-5, 5, 0]),
        (["0.0127", "3100.2500", "0.0000"], [5e-5] * 3),
        (["2.9944245000e+03"], [5e-5]),
        (["1.5", "1.2345"], [5e-5] * 2),
        (["0", "300", "400.0"], [0] * 3),
        (["0.1", "0.30000000000000004"], [0] * 2),
    ],
)
def test_rounding_by_hand(read, cells, rounding):
    assert read(A=cells).rounding.tolist() == pytest.approx(rounding, rel=1e-9, abs=0)


@pytest.mark.parametrize("order", stats.ORDERS)
@pytest.mark.parametrize("form", [".7e", ".2e", ".4f", ".6g"])
@pytest.mark.parametrize("seed", range(3))
def test_a_method_ties_with_its_own_printout(read, order, form, seed):
    exact = np.random.default_rng(seed).uniform(1000, 9000, 20).tolist()
    printed, worse = [format(v, form) for v in exact], [v + 20 for v in exact]
    runs = read(exact=exact, printed=printed, worse=worse)
    standing = stats.standings(runs, order).to_numpy().reshape(3, 20)
    assert (standing[0] == standing[1]).all()
    assert (standing[2] > standing[0]).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("printed", ["2994.4245", "2994.42"])
def test_a_rounded_optimum_ties_but_is_no_proof_of_success(read, printed):
    runs = read(2994.424465756737, exact=[2994.424465756737] * 9, printed=[printed] * 9)
    for order in stats.ORDERS:
        assert stats.rank_sum_tests(runs, "printed", order).p.tolist() == [1]
    assert fdc.summarise(runs).sr.tolist() == pytest.approx([100, np.nan], nan_ok=True)


def test_small_values_differ_unless_both_are_successes():
    runs = pd.DataFrame({"problem": "F1", "method": ["A", "B"], "fun": [1e-11, 1e-9]})
    assert stats.friedman_scores(runs, "competition").to_dict() == {"A": 1, "B": 2}
    with pytest.warns(UserWarning, match="are all successes"):
        scores = stats.friedman_scores(runs.assign(best_known=0.0), "competition")
    assert scores.tolist() == [1.5, 1.5]
