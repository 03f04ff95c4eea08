"""Every study that the book reports, by name. ``fdc publish`` runs and saves each of them."""

from collections.abc import Callable

import pandas as pd

from fdc_book.replication import (
    _practice,
    causes,
    centre_bias,
    controls,
    discrepancies,
    hosts,
    hybrid,
    hypothesis,
    open_readings,
    planned,
    readings,
    specifications,
)
from fdc_book.replication.experiments import Experiments

STUDIES: dict[str, Callable[[Experiments], pd.DataFrame]] = {
    "paper": Experiments.paper,
    "one case": controls.one_case,
    "readings": readings.study,
    "readings, fresh seeds": readings.fresh,
    "baselines": controls.baselines,
    "specifications": specifications.study,
    "shared budget": controls.shared_budget,
    "seven budgets": controls.seven_budgets,
    "term by case": controls.term_by_case,
    "centre bias": centre_bias.study,
    "replacements": causes.replacements,
    "bound handling": causes.bound_handling,
    "races": hypothesis.races,
    "switching": hypothesis.switching,
    "ripples": hypothesis.ripples,
    "repairs": hypothesis.repairs,
    "other hosts": hosts.study,
    "altered rivals": discrepancies.altered,
    "fresh seeds": discrepancies.fresh,
    "open readings": open_readings.study,
    "planned": planned.study,
    "hybrid": hybrid.on_the_eleven,
    "hybrid, the twenty": hybrid.on_the_twenty,
    "hybrid's baselines": hybrid.baselines,
    "hybrid's parts": hybrid.without_each_part,
    "headline": lambda experiments: pd.concat(controls.headline(experiments).values()),
    "practice, statistics": _practice.statistics,
    "practice, controls": _practice.controls,
}

#: What is measured in whole populations. ``measurements`` saves and loads these.
MEASUREMENTS = [causes.steps, hypothesis.more_diverse]
