"""The paper's seven cases (Table 2), as data. AGDE is the case with no rule."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fdc.core.plumbing import checks
from fdc.core.scores import PICKS, SCORES

ROLES = ("r1", "r2", "r3")
TRIGGERS = ("candidate", "target")
MAX_POPULATION = 1000


@dataclass(frozen=True)
class Rule:
    """Replace one vector of the mutant ``x[r3] + F * (x[r1] - x[r2])`` by a guide.

    Parameters
    ----------
    role
        The vector to replace: ``"r1"``, ``"r2"`` or ``"r3"``.
    score
        How the guide is scored: ``"fdc"``, ``"fc"``, ``"fdb"`` or ``"fitness"``.
    strategy
        With 1, distances are measured from the best member. With 2, r1 is drawn from the
        three best, and distances are measured from it.

    Examples
    --------
    >>> Rule("r2", "FC", strategy=2)
    Rule(role='r2', score='fc', strategy=2)
    """

    role: str
    score: str
    strategy: int = 1

    def __post_init__(self) -> None:
        if self.strategy not in (1, 2):
            raise ValueError(
                f"strategy must be 1 or 2, not {self.strategy!r}; "
                "for Strategy 3, give a Case several rules"
            )
        vars(self).update(
            role=checks.one_of("role", self.role, ROLES),
            score=checks.one_of("score", self.score, SCORES),
            strategy=int(self.strategy),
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
        ``"target"`` it applies only while the member being improved is infeasible.
    population
        The number of members, from 4 to 1,000.

    Examples
    --------
    >>> eighth = Case([Rule("r1", "fdc", 1), Rule("r2", "fc", 2)], epoch=5)
    >>> eighth.name
    'r1-fdc-1+r2-fc-2 epoch=5'
    >>> CASES["case7"].replace(pick="roulette").name
    'case7 pick=roulette'
    """

    rules: tuple[Rule, ...]
    epoch: int
    pick: str
    trigger: str
    population: int = field(kw_only=True)

    def __init__(
        self,
        rules: Iterable[Rule] = (),
        epoch: int = 1,
        pick: str = "best",
        trigger: str = "candidate",
        *,
        population: int = 50,
    ) -> None:
        listed = tuple(rules) if isinstance(rules, Iterable) else (None,)
        if not all(isinstance(rule, Rule) for rule in listed):
            raise TypeError(f"rules must be a list of fdc.Rule, not {rules!r}")
        vars(self).update(
            rules=listed,
            epoch=checks.whole_number("epoch", epoch),
            pick=checks.one_of("pick", pick, PICKS),
            trigger=checks.one_of("trigger", trigger, TRIGGERS),
            population=checks.whole_number("population", population, least=4),
        )
        if self.population > MAX_POPULATION:
            raise ValueError(f"population must be at most {MAX_POPULATION}, not {population}")

    def replace(self, **changes: object) -> "Case":
        """Return a copy with some arguments changed, such as ``pick="roulette"``."""
        return Case(**{**vars(self), **changes})

    @property
    def name(self) -> str:
        """The paper's name for these rules, or a description, and any unusual settings."""
        usual = {"pick": "best", "trigger": "candidate", "population": 50}
        known = [k for k, c in CASES.items() if (c.rules, c.epoch) == (self.rules, self.epoch)]
        rules = "+".join(f"{r.role}-{r.score}-{r.strategy}" for r in self.rules) or "agde"
        settings = usual if known else {"epoch": 1, **usual}
        unusual = [f"{k}={vars(self)[k]}" for k, v in settings.items() if vars(self)[k] != v]
        return " ".join([known[0] if known else rules, *unusual])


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
