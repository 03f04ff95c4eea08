"""Every name that a case prints is accepted back."""

import numpy as np
import pytest
import samples

import fdc
from fdc import plain
from fdc._method.cases import DE
from fdc._solving.registry import get_method
from fdc.cli import main

NAME = "r2-fdc-2-fitness+r1-fc-1 epoch=3 trigger=population weights=1,1,0.5"
CASE = fdc.Case(
    [fdc.Rule("r2", "fdc", 2, "fitness"), fdc.Rule("r1", "fc")],
    epoch=3,
    trigger="population",
    weights=(1, 1, 0.5),
)


def test_a_name_leads_back_to_its_case():
    rng, known = np.random.default_rng(0), [*fdc.CASES.values(), DE]
    for _ in range(500):
        drawn = samples.any_case(rng).replace(step=rng.random() * 10.0 ** rng.integers(-20, 20))
        some = {k: v for k, v in vars(drawn).items() if rng.random() < 0.3}
        changed = known[rng.integers(len(known))].replace(**some)
        for case in (drawn, samples.without_idle_settings(changed)):
            assert get_method(case.name) == (case.name, case)


def test_other_spellings_get_the_usual_name_and_so_the_same_seeds():
    assert get_method(" R2-FDC-2  step=1 Pick=Roulette ")[0] == "case3 pick=roulette"
    assert get_method("agde free=r3+r2+r1 flip=false")[0] == "de"


def test_a_name_serves_wherever_a_case_does(capsys):
    wanted = fdc.solve("P7", CASE, 300)
    assert wanted.method == NAME
    assert fdc.solve("P7", NAME, 300).fitness == wanted.fitness
    assert plain.solve(fdc.get_problem("P7"), NAME, 300).fitness == wanted.fitness
    assert list(fdc.generations("P7", NAME, 300))[-1].F.min() == wanted.fitness
    assert main(["solve", "P7", "--method", NAME, "--max-evals", "300"]) == 0
    assert f"{wanted.fun:.12g}" in capsys.readouterr().out
    by_name, by_case = (
        fdc.minimize(lambda x: x @ x, [(-1, 1)] * 2, method=method, max_evals=300, rng=1)
        for method in (NAME, CASE)
    )
    assert by_name.fun == by_case.fun


def test_a_study_stores_a_named_case_as_the_case(tmp_path):
    by_name = fdc.run_study(["P7"], [NAME], runs=2, max_evals=300, out=tmp_path, workers=1)
    by_case = fdc.run_study(["P7"], [CASE], runs=2, max_evals=300, workers=1)
    for runs in (by_name, fdc.load_runs(tmp_path)):
        assert runs[["method", "seed", "fun"]].equals(by_case[["method", "seed", "fun"]])


def test_a_case_with_an_idle_setting_still_runs_as_agde_but_says_so():
    with pytest.warns(UserWarning, match="pick has no effect"):
        found = fdc.solve("P7", fdc.CASES["agde"].replace(pick="roulette"), 300)
    assert found.fitness == fdc.solve("P7", "agde", 300).fitness


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("", "unknown method"),
        ("csae3 pick=best", "Did you mean .*'case3'"),
        ("madde pick=best", "not a single case"),
        ("fdc-agde pick=roulette", "not a single case"),
        ("case3 roulette", "'roulette' .* not a setting"),
        ("case3 pick = roulette", "without spaces"),
        ("case3 pik=roulette", "Did you mean 'pick'"),
        ("case3 rules=r1-fc-1", "unknown setting"),
        ("case3 pick=roulete", "Did you mean 'roulette'"),
        ("case3 pick=best pick=best", "twice"),
        ("case3 epoch=1.5", "whole number"),
        ("case3 population=many", "population must be a number"),
        ("case3 step=nan", "finite"),
        ("case3 flip=1", "True, False"),
        ("case3 free=r1,r2", "unknown role"),
        ("case3 weights=1,1", "three numbers"),
        ("case3 weights=(1,1,1)", "each weight must be a number"),
        ("agde pick=roulette", "pick has no effect .* no guide"),
        ("agde weights=1,0,0", "weights has no effect"),
        ("de trigger=target", "trigger has no effect"),
        ("agde epoch=5", "epoch has no effect"),
        pytest.param(f"case3 step={10**400}", "step must be finite", id="vast step"),
        pytest.param(f"case3 weights=1,1,{10**400}", "weights .* too large", id="vast weight"),
        ("r1-fdc", "not a rule"),
        ("r1-fdc-1+", "not a rule"),
        ("r1-fdc-1,r2-fc-1", "join several rules by"),
        ("r4-fdc-1", "unknown role"),
        ("r1-fcd-1", "unknown score"),
        ("r1-fdc-3", "strategy must be 1 or 2"),
        ("r1-fdc-1-fc", "unknown fallback"),
    ],
)
def test_a_near_miss_is_explained(name, words):
    with pytest.raises(ValueError, match=words):
        fdc.solve("P7", name)
