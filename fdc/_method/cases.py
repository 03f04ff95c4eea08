"""The paper's seven cases (Table 2) as data, and their names. AGDE is the case with no rule."""

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from fdc._method.own_scores import ScoreFunction, check_arguments, function_name
from fdc._utils import checks

ROLES = ("r1", "r2", "r3")
SCORES = ("fitness", "fdb", "fc", "fdc")
FALLBACKS = ("fitness", "fdb")
PICKS = ("best", "roulette", "uniform")
TRIGGERS = ("candidate", "target", "population")
MAX_POPULATION = 1000

Weights: TypeAlias = tuple[float, float, float]  # the factors on normF, normD and normC
EQUAL_WEIGHTS: Weights = (1.0, 1.0, 1.0)
MAX_WEIGHT = 1e100  # so that no sum of scores can overflow


def checked_score(score: str | ScoreFunction) -> str | ScoreFunction:
    """Return ``score``, once it is known to be one of `SCORES` or a function that may serve."""
    if callable(score):
        check_arguments(score)
        return score
    if not isinstance(score, str):
        raise TypeError(
            f"the score must be one of {', '.join(SCORES)}, or a function, not {score!r}"
        )
    return checks.one_of("score", score, SCORES)


def checked_fallback(fallback: str | None) -> str | None:
    """Return ``fallback``, once it is known to be ``None`` or one of `FALLBACKS`."""
    return None if fallback is None else checks.one_of("fallback", fallback, FALLBACKS)


def has_terms(score: str | ScoreFunction, fallback: str | None) -> bool:
    """Tell whether weights have anything to act on: a built-in score, or a fallback."""
    return not callable(score) or fallback is not None


def checked_weights(weights: Any, used: bool = True) -> Weights:
    """Return ``weights`` as three floats, once they are known to be usable."""
    listed = checks.floats("weights", weights)
    if listed.shape != (3,):
        raise ValueError(
            f"weights must be three numbers, for normF, normD and normC, not {weights!r}"
        )
    if not ((listed >= 0) & (listed <= MAX_WEIGHT)).all() or not listed.any():
        raise ValueError(
            f"weights must be from 0 to {MAX_WEIGHT:g}, and not all 0, but they are {weights!r}"
        )
    if not used and (listed != 1).any():
        raise ValueError("weights act only on built-in scores; put yours inside your function")
    return tuple(listed.tolist())


@dataclass(frozen=True)
class Rule:
    """Replace one vector of the mutant ``x[r3] + F * (x[r1] - x[r2])`` by a guide.

    Parameters
    ----------
    role
        The vector to replace: ``"r1"``, ``"r2"`` or ``"r3"``.
    score
        How the guide is scored: ``"fdc"``, ``"fc"``, ``"fdb"`` or ``"fitness"``, or a
        function of your own (see the notes).
    strategy
        With 1, distances are measured from the best member. With 2, r1 is drawn from the
        three best, and distances are measured from it.
    fallback
        The score of a member that breaks no constraint, ``"fitness"`` or ``"fdb"``: the
        general selection method of Algorithm 2. With ``None``, such a member gets ``score``
        without its constraint term, as in Algorithm 1. A function then scores everyone.

    Notes
    -----
    A function ``score(X, F, C, b)`` returns a number for each member, and higher is better.
    ``X`` has a member in each row, ``F`` is their fitness, ``C`` has a column of violations for
    each constraint, and ``b`` is the row of the member that distances are measured from.
    Members whose fitness is not finite are left out, so every value is finite.

    Lower ``F`` is better. With a penalty, it is the penalised objective. Under the feasibility
    rules it is the objective while every member is feasible, and otherwise minus normF, which
    runs from -1 for the fittest to 0 for the least fit; see `guide_scores`.

    The function must not write to its arguments, and must depend on them alone: its answer is
    reused until a member moves. It is not called when the guide is drawn uniformly, by choice
    or because all are equally fit. NaN and ``+inf`` are errors, as is a negative score under
    roulette. It may be plain Python; with ``@numba.njit`` the whole run stays compiled.

    Examples
    --------
    >>> Rule("r2", "FC", strategy=2)
    Rule(role='r2', score='fc', strategy=2, fallback=None)
    >>> def farthest(X, F, C, b):
    ...     return abs(X - X[b]).sum(axis=1)
    >>> Case([Rule("r2", farthest, strategy=2)], pick="roulette").name
    'r2-farthest-2 pick=roulette'
    """

    role: str
    score: str | ScoreFunction
    strategy: int = 1
    fallback: str | None = None

    def __post_init__(self) -> None:
        if self.strategy not in (1, 2):
            raise ValueError(
                f"strategy must be 1 or 2, not {self.strategy!r}; "
                "for Strategy 3, give a Case several rules"
            )
        vars(self).update(
            role=checks.one_of("role", self.role, ROLES),
            score=checked_score(self.score),
            strategy=int(self.strategy),
            fallback=checked_fallback(self.fallback),
        )


@dataclass(frozen=True, init=False)
class Case:
    """A variant of AGDE: rules that take turns to choose a guide (Strategy 3).

    Parameters
    ----------
    rules
        The rules, in the order of their turns. With none, the case is plain AGDE.
    epoch
        The number of generations in one turn.
    pick
        ``"best"`` takes the highest score and ``"roulette"`` draws in proportion to the
        scores. ``"uniform"`` ignores them, as a control.
    trigger
        The reading of Algorithm 2. With ``"candidate"`` a rule always applies. With
        ``"target"`` it applies only while the member being improved is infeasible, and with
        ``"population"`` only while some member is.
    population
        The number of members, from 4 to 1,000.
    free
        The roles that are drawn from the whole population, and not from AGDE's groups. Such a
        member is neither the target nor one of the other two. With all three free and no
        rule, the case is classic DE/rand/1.
    step
        A factor on the length of every step, such as 0.5 to halve it.
    flip
        Whether each step takes a random sign.
    weights
        The factors on normF, normD and normC in every built-in score. The paper's are all 1.

    Examples
    --------
    >>> eighth = Case([Rule("r1", "fdc", 1), Rule("r2", "fc", 2)], epoch=5)
    >>> eighth.name
    'r1-fdc-1+r2-fc-2 epoch=5'
    >>> CASES["case7"].replace(pick="roulette").name
    'case7 pick=roulette'
    >>> Case(free=["r2"]).name, Case(free=["r1", "r2", "r3"]).name
    ('agde free=r2', 'de')
    >>> Case([Rule("r2", "fdc", 2, fallback="fitness")], weights=(1, 1, 0.5)).name
    'r2-fdc-2-fitness weights=1,1,0.5'
    """

    rules: tuple[Rule, ...]
    epoch: int
    pick: str
    trigger: str
    population: int = field(kw_only=True)
    free: tuple[str, ...] = field(kw_only=True)
    step: float = field(kw_only=True)
    flip: bool = field(kw_only=True)
    weights: Weights = field(kw_only=True)

    def __init__(
        self,
        rules: Iterable[Rule] = (),
        epoch: int = 1,
        pick: str = "best",
        trigger: str = "candidate",
        *,
        population: int = 50,
        free: Iterable[str] = (),
        step: float = 1.0,
        flip: bool = False,
        weights: Sequence[float] = EQUAL_WEIGHTS,
    ) -> None:
        listed = tuple(rules) if isinstance(rules, Iterable) else (None,)
        if not all(isinstance(rule, Rule) for rule in listed):
            raise TypeError(f"rules must be a list of fdc.Rule, not {rules!r}")
        named = free if isinstance(free, Iterable) and not isinstance(free, str) else [free]
        if flip not in (False, True):
            raise TypeError(f"flip must be True or False, not {flip!r}")
        weighed = not listed or any(has_terms(rule.score, rule.fallback) for rule in listed)
        vars(self).update(
            rules=listed,
            epoch=checks.whole_number("epoch", epoch),
            pick=checks.one_of("pick", pick, PICKS),
            trigger=checks.one_of("trigger", trigger, TRIGGERS),
            population=checks.whole_number("population", population, least=4),
            free=tuple(sorted({checks.one_of("role", role, ROLES) for role in named})),
            step=checks.real_number("step", step, least=0.0),
            flip=bool(flip),
            weights=checked_weights(weights, weighed),
        )
        if self.population > MAX_POPULATION:
            raise ValueError(f"population must be at most {MAX_POPULATION}, not {population}")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(Case(**state)))  # an older pickle may lack some settings

    def replace(self, **changes: object) -> "Case":
        """Return a copy with some arguments changed, such as ``pick="roulette"``."""
        return Case(**{**vars(self), **changes})

    @property
    def name(self) -> str:
        """The paper's name for these rules, or a description, and any unusual settings.

        Wherever a method is asked for, this name will do in place of the case, unless a score
        is your own function.
        """
        rules = "+".join(map(_rule_name, self.rules)) or "agde"
        name, usual = rules, Case(self.rules)
        for known, case in NAMED_CASES.items():
            same_rules = (case.rules, case.epoch) == (self.rules, self.epoch)
            if same_rules and case.free in ((), self.free):
                name, usual = known, case
        weights = ",".join(str(weight).removesuffix(".0") for weight in self.weights)
        shown = {**vars(self), "free": "+".join(self.free), "weights": weights}
        unusual = [f"{k}={shown[k]}" for k, v in vars(usual).items() if vars(self)[k] != v]
        return " ".join([name, *unusual])


CASES = {
    "agde": Case([]),
    "case1": Case([Rule("r1", "fdc", 1)]),
    "case2": Case([Rule("r3", "fc", 1)]),
    "case3": Case([Rule("r2", "fdc", 2)]),
    "case4": Case([Rule("r3", "fdc", 2)]),
    "case5": Case([Rule("r1", "fc", 1), Rule("r2", "fc", 2)], epoch=1),
    "case6": Case([Rule("r1", "fc", 1), Rule("r3", "fdc", 2)], epoch=10),
    "case7": Case([Rule("r1", "fdc", 1), Rule("r2", "fc", 1)], epoch=1),
}
DE = Case(free=ROLES)  # a control: DE/rand/1 with AGDE's scale factor, crossover and repair
NAMED_CASES = {**CASES, "de": DE}


def case_from_name(name: str, methods: Iterable[str] = NAMED_CASES) -> Case:
    """Return the case whose `Case.name` is ``name``, in any letter case.

    ``methods`` are the names to suggest if it is unknown.

    >>> case_from_name("r2-fdc-2 pick=roulette").name
    'case3 pick=roulette'
    """
    if not isinstance(name, str):
        raise TypeError(f"the method must be a name or an fdc.Case, not {name!r}")
    first, *settings = name.lower().split() or [""]
    if first[:1] == "r" and first[1:2].isdigit():
        case = Case([_rule_from_name(rule) for rule in first.split("+")])
    elif (first := checks.one_of("method", first, methods)) in NAMED_CASES:
        case = NAMED_CASES[first]
    else:
        raise ValueError(f"{first} is not a single case, so nothing may follow it: {name!r}")
    changes: dict[str, object] = {}
    for setting in settings:
        key, _, text = setting.partition("=")
        if not key or not text:
            raise ValueError(
                f"{setting!r} in {name!r} is not a setting; write each without spaces, "
                "as in 'case3 pick=roulette weights=1,1,0.5'"
            )
        key = checks.one_of("setting", key, [known for known in vars(case) if known != "rules"])
        if key in changes:
            raise ValueError(f"{name!r} sets {key} twice")
        changes[key] = _setting_value(key, text)
    case = case.replace(**changes)
    if complaint := idle_setting(case):
        raise ValueError(complaint)
    return case


def idle_setting(case: Case) -> str:
    """Say so if a case with no rule has a setting that only a guide could use."""
    for key in () if case.rules else ("epoch", "pick", "trigger", "weights"):
        if getattr(case, key) != getattr(DE, key):
            return (
                f"{key} has no effect in {case.name!r}, which has no rule and so no guide; "
                "leave it out, or set it on a case such as case3"
            )
    return ""


def _rule_name(rule: Rule) -> str:
    score = rule.score
    if callable(score):
        score = function_name(score)
        score = f"own_{score}" if score.lower() in SCORES else score  # never a built-in's name
    name = f"{rule.role}-{score}-{rule.strategy}"
    return f"{name}-{rule.fallback}" if rule.fallback else name


def _rule_from_name(name: str) -> Rule:
    parts = name.split("-")
    if len(parts) not in (3, 4) or not parts[2].isdecimal():
        raise ValueError(
            f"{name!r} is not a rule; write its role, score, strategy and any fallback, as in "
            "'r1-fdc-1' or 'r2-fc-2-fdb', and join several rules by '+'"
        )
    return Rule(parts[0], parts[1], int(parts[2]), *parts[3:])


def _setting_value(key: str, text: str) -> object:
    if key in ("pick", "trigger"):
        return text
    if key == "free":
        return text.split("+")
    if key == "flip":
        return checks.one_of("value of flip", text, ("True", "False")) == "True"
    if key == "weights":
        return [_number("each weight", part) for part in text.split(",")]
    return _number(key, text)


def _number(what: str, text: str) -> float:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    raise ValueError(f"{what} must be a number, not {text!r}")
