"""The drawings of the method chapters say what the method computes."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import fdc
from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc.report.figure_data import data_of
from fdc_book.drawings import steps, turbine
from fdc_book.drawings.cases import mutation_steps, nesting_figure, roles_figure
from fdc_book.drawings.guides import TERM_COLOURS, draw_bars, guide_figure, score_terms
from fdc_book.paper.flowchart import figure1

EXAMPLE = fdc.get_problem("example")


@pytest.fixture
def now():
    """A population with feasible members, whose fittest member is not one of them."""
    first = next(fdc.generations(EXAMPLE.replace(penalty=8), fdc.Case(population=20), seed=0))
    assert first.feasible.any()
    assert not first.feasible[first.best]
    return first


@pytest.mark.parametrize(
    ("method", "distance", "constraint"),
    [("fitness", 0, 0), ("FDB", 1, 0), ("FC", 0, 1), ("FDC", 1, 1)],
)
def test_bars_are_built_from_the_terms_that_count(now, method, distance, constraint):
    working = fdc.score_table(now.X, now.F, now.C)
    counted = working.normC * ~now.feasible
    expected = np.array([working.normF, distance * working.normD, constraint * counted])
    assert score_terms(now, method) == pytest.approx(expected)


def test_the_star_is_over_the_tallest_bar_and_only_feasible_members_are_hatched(now):
    ax = Figure().subplots()
    draw_bars(ax, now, "fdc", withheld=True)
    *terms, withheld = (np.array(bars.datavalues) for bars in ax.containers)
    assert ax.collections[0].get_offsets()[0, 0] == 1 + sum(terms).argmax()
    assert list(withheld > 1e-9) == list(now.feasible[np.argsort(now.F)])


def test_the_map_draws_the_forest_where_the_kernel_has_it():
    ax = Figure().subplots()
    turbine.draw_map(ax)
    forest, sites = ax.patches[0], turbine.grid(40)[2]
    inside = np.linalg.norm(sites - forest.center, axis=1) < forest.radius
    assert list(inside) == list(EXAMPLE.violations(sites)[:, 0] > 0)


def test_the_uncompiled_drawings_have_the_compiled_numbers():
    case, gentle = fdc.Case([fdc.Rule("r1", "fdc")], population=20), EXAMPLE.replace(penalty=20)
    compiled = fdc.generations(gentle, case, seed=3)
    for drawn, run in zip(turbine.history(4, case, 3, penalty=20), compiled, strict=False):
        assert (drawn.t, drawn.best) == (run.t, run.best)
        assert np.array_equal(drawn.X, run.X)
        assert np.array_equal(drawn.feasible, run.feasible)
        assert drawn.scores("FC") == pytest.approx(run.scores("fc"))
        assert turbine.fitness(run.X, 20) == pytest.approx(run.F)


def test_the_guide_figure_has_a_button_for_each_score():
    page = guide_figure().content
    assert page.count('type="radio"') == 4
    assert all(f">{name}</label>" in page for name in ["fitness", "FDB", "FC", "FDC"])


def test_the_playground_colours_the_terms_as_the_figures_do():
    sheet = (Path(__file__).parents[2] / "book/_static/live/playground.css").read_text("utf-8")
    for term in TERM_COLOURS:  # the build sets each variable from this very table
        assert f".pg-{term} {{ fill: var(--{term}); }}" in sheet


def test_the_drawn_guide_attracts_repels_and_anchors():
    first = next(fdc.generations(EXAMPLE, "agde", seed=0))
    guide = first.X[first.scores("fdc").argmax()]
    for role, sign in [("r1", 1), ("r2", -1)]:
        bases, steps = mutation_steps(first, role)
        assert (sign * (steps * (guide - bases)).sum(axis=1) > 0).all()
    assert (mutation_steps(first, "r3")[0] == guide).all()


def test_each_panel_of_the_roles_has_the_guide_in_its_role_and_a_true_mutant():
    first = next(fdc.generations(EXAMPLE, "agde", seed=0))
    panels = data_of(roles_figure()).set_index("point").groupby("panel", sort=False)
    for role, (_, rows) in zip([None, "head", "tail", "base"], panels, strict=True):
        at = {name: row[["x1", "x2"]].to_numpy(float) for name, row in rows.iterrows()}
        assert 2 * (at["mutant"] - at["base"]) == pytest.approx(at["head"] - at["tail"])
        guided = [name for name in at if (at[name] == first.X[first.scores().argmax()]).all()]
        assert guided == [role] * bool(role)


def test_agdes_mutants_overshoot_until_its_last_members_have_gathered():
    def drawn(t):
        run = plain.solve(TURBINE, "agde", max_evals=50 + 50 * t, seed=steps._SEED)
        mutants = data_of(steps._draw(run))
        assert list(mutants.out_of_bounds) == list(~mutants.x1.between(-4, 8))
        return run.X[np.argsort(run.F), 0], mutants.groupby(
            "tail", sort=False
        ).out_of_bounds.sum()

    east, (agde, *others) = drawn(40)
    assert np.median(east) < -3 < 4 < east[-5:].min()
    assert agde > 20 > 10 > max(others)
    east, lost = drawn(55)
    assert east.max() < -2
    assert not lost.any()


def test_the_nesting_figure_shows_case_7_as_the_paper_defines_it():
    texts = [text.get_text() for text in nesting_figure().axes[0].texts]
    shown = [texts[k + 1] for k, text in enumerate(texts) if text in ("Score", "Role")]
    assert shown == ["FDC", "head", "FC", "tail"]


def test_figure_1_has_five_steps_and_four_layers():
    texts = [text.get_text() for text in figure1().axes[0].texts]
    assert [text[0] for text in texts if text[:1].isdigit()] == list("12345")
    assert {"Source", "Parameter", "Selection\nmethod", "Dynamic\nstrategy"} <= set(texts)
