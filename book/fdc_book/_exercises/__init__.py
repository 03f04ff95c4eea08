"""The checks of the book's exercises, with a module for each chapter.

A check is a function under `fdc_book._page_helpers.checks.exercise`. A chapter calls it as
``check("module.function", answer)``, and it needs listing nowhere else. ``retired`` has those
that no chapter sets any more. ``_runs`` holds no checks: it finds the mistake in a student's
own AGDE, for ``evolution`` and ``cases``.
"""

#: A released check keeps its name for good, because notebooks call it and students' saved work
#: is kept under it. These are the names whose function is now in another module.
MOVED = {
    "assembly.case7": "cases.case7",
    "assembly.scores": "retired.scores",
    "assembly.vectors": "retired.vectors",
    "compare.score": "studies.score",
    "comparison.effect_size": "results.effect_size",
    "comparison.first_without": "results.first_without",
    "comparison.friedman_scores": "retired.friedman_scores",
    "constraint_term.judge": "statistics.judge",
    "controls.seven_starts": "retired.seven_starts",
    "discrepancies.hidden": "retired.hidden",
    "discrepancies.total_violation": "retired.total_violation",
    "distances.euclidean": "constraint_matrix.euclidean",
    "distances.one_member": "constraint_matrix.one_member",
    "distances.units": "constraint_matrix.units",
    "dynamic.guided_next": "scores.guided_next",
    "dynamic.two_guides": "scores.two_guides",
    "held_out.interval": "retired.interval",
    "held_out.sign_test": "retired.sign_test",
    "replication.no_distance": "retired.no_distance",
    "results.best_of_three": "retired.best_of_three",
    "rivals.centre_seeker": "problems.centre_seeker",
    "rivals.coa_corner": "retired.coa_corner",
    "rivals.translate": "retired.translate",
    "statistics.problems_needed": "retired.problems_needed",
}
