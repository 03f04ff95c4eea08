"""The words of result files: those that say what a column is, and those that raise a doubt."""

import re

#: Each *role* that a column can have, and a pattern for the headings that give it that role.
#: Headings are matched in lower case, without spaces or punctuation.
HEADINGS = {
    "problem": "problem|prob|function|func|fn|fno|benchmark|instance|testfunction|testproblem",
    "method": "method|algorithm|algo|alg|optimi[sz]er|solver",
    "run": "run|trial|rep|repetition|repeat|replicate|replication",
    "seed": "(random)?seed",
    "fun": "fun|f|fx|fval|value|result|objective(value)?|obj|cost|fitness|fbest|fmin"
    "|best(f|fitness|value|cost|score|objective)?",
    "error": "error|err",
    "violation": "violations?|(mean|constraint)violations?|mv|cv",
    "feasible": "feasible",
    "best_known": "bestknown(value)?|fstar|fopt|optimum",
    "best_feasible": "bestfeasible",
    "nfev": "nfev|nfes?|fes|evals|evaluations",
    "max_evals": "maxevals|maxfes|budget",
    "evals_to_feasible": "evalstofeasible",
    "evals_to_success": "evalstosuccess",
    "dimension": "d|dim|dimensions?",
    "maximize": "maximi[sz]e",
    "ignored": "(cpu|run|wall|execution|elapsed|total)?time(s|sec|seconds|ms)?|seconds|elapsed"
    r"|date|timestamp|notes?|comments?|n(um)?constraints"
    "|solved|winner|nantrials|rounding|history(nfev|violation|bestfeasible)",  # our own
}
#: Headings that take a role only if no column has one of `HEADINGS` for it.
SECOND_BEST = {
    "fun": "(best|final|finalbest)(f|fitness|val|value|cost|obj|objective)",
    "error": "(best|final)error|errorval(ue)?",
    "violation": "(max|total|final)(constraint)?(violations?|cv)",
    "feasible": "isfeasible",
    "dimension": "n?dims?",
}
LABELS = ("problem", "method", "dimension")
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}

# The patterns below are searched for in `words`.
ROW_NUMBER = r"^(|unnamed 0|id|index|no)$"
FEASIBILITY = r"feas|viol|constr|penal|valid|\b(max ?)?(cv|mv)\b|^([gh]( \d| max| sum)?|ok)$"
VIOLATION = r"viol(at|\b)|feasible$|\b(cv|mv)$"  # narrower, since "DE penalty" may be a method
# What a run found, which may vary as feasibility or a setting does:
OUTCOME = r"^(is )?(success(ful)?|converged)$|^x( \d|$)|\bgap\b"
_STATISTIC = r"mean|average|avg|ave|median|std|stdev|stddev|sd|sem|iqr|deviation|worst"
SUMMARY = (
    rf"\b({_STATISTIC})\b|\b(ranks?|ranking|runs|wins|success rate)$|\bp value\b"
    r"|^(total|sum|min|max)$"
)
_FILLER = r"( ?\b(overall|friedman|final|standard|dev|best|fitness|error|value))*"
SUMMARY_ROW = (  # narrower, since "Sum squares" and "p-median" are problems
    rf"^({_FILLER} ?({_STATISTIC}|variance|total|sum|ranks?|ranking|p value|w t l))+{_FILLER}$"
    r"|\d (mean|avg|std)$"
)
# A summary if it stands where a problem's name would, and perhaps a setting anywhere else:
TALLY = r"^((no|number) (of )?)?(best|min|max|minimum|maximum|wins?|ties|losses|score|count)$"
MORE_IS_BETTER = (
    r"\b(profit|revenue|reward|return|gain|yield|utility|benefit|score|accuracy|acc|auc|recall"
    r"|efficiency|throughput|coverage|hyper ?volume|hv)s?\b|^max(imi[sz]\w+|imum)?\b"
)
STEP = r"^(iter(ation)?s?|it|gen(eration)?s?|epochs?|steps?|checkpoints?|fes?|evals?)( \d+)*$"
SIZE = r"^(n|nodes)$|\bsize$"
SETTING = rf"{SIZE}|^(np|pop(ulation)?|max iter\w*)$|\btime$"
RUN = r"^((run|trial|r|seed) )?\d+$"
PROBLEM = (
    r"^(f|fn|fun|func|function|p|prob|problem|rc|rw|g|c|cec) \d"
    r"|sphere|rastrigin|rosenbrock|ackley|griewank|schwefel|beam|spring|vessel|truss"
)


def words(text: str) -> str:
    """Split a heading into words in lower case.

    >>> words("maxViolation_D10")
    'max violation d 10'
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()
    return " ".join(re.findall(r"[^\W\d_]+|\d+", spaced))


def looks_like(pattern: str, text: str) -> bool:
    """Tell whether one of this module's patterns occurs in the `words` of a text."""
    return bool(re.search(pattern, words(text)))


def role_of(heading: str, patterns: dict[str, str] = HEADINGS) -> str | None:
    """Return the role that a heading gives, if any."""
    text = re.sub(r"[\W_]", "", heading.lower().replace("*", "star"))
    for role, pattern in patterns.items():
        suffix = "(name|id|no|nr|number)?" if role in ("problem", "method", "run") else ""
        if re.fullmatch(f"({pattern}){suffix}", text):
            return role
    return None
