"""A refusal names the cause, and each option that it advises reads the file."""

import ast
import re
import shlex

import pytest

import fdc
from fdc.cli import make_parser

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ADVICE = re.compile(r"""(\w+)=('[^']*'|\[.*?\]|\{.*?\}) \((--.*?")\)""")

# A file with / between its lines, the cause, and the runs after each piece of advice in turn.
CASES = [
    ("problem;A/F1;1,234", "could be 1234 or 1.234", ["F1 A 1234", "F1 A 1.234"]),
    ("problem,method,value/,,kg/F1,A,1/F1,A,2", "units", ["F1 A 1, F1 A 2"]),
    ("problem,method,value/-,-,[kg]/F1,A,1", "units", ["F1 A 1"]),
    ("problem,A,B/name,cost,cost/F1,1,2", "units", ["F1 A 1, F1 B 2"]),
    (
        "problem,A/F1,1/Mean,2/Std,3/Wins,4",
        "is a summary",
        ["F1 A 1", "F1 A 1, Mean A 2, Std A 3, Wins A 4"],
    ),
    ("problem,is,A/F1,Mean,1/,Std,2", "is a summary", ["F1 A 1", "F1 A 1, F1 A 2"]),
    ("problem,method,best,mean/F1,A,1,2", "'mean' summarises", ["F1 A 1"]),
    ("problem,method,mean,std/F1,A,1,2", "'mean' summarises", ["F1 A 1"]),
    ("problem,method,f,cost/F1,A,1,2", "could each be the value", ["F1 A 1"]),
    ("problem,method,f,cv,mv,violation/F1,A,1,0,0,0", "each be the violation", ["F1 A 1"]),
    ("benchmark,instance,A/g,1,5", "each be the problem", ["g instance=1 A 5"]),
    ("problem,method,loss,steps/F1,A,1,9", "headed 'value'", ["F1 A 1", "F1 A 1"]),
    ("problem,A,B,size,time (s)/F1,1,2,9,9", "setting", ["F1 mine 1", "F1 A 1, F1 B 2"]),
    ("problem,method,R1,R2/F1,A,1,2", "look like runs", ["F1 A 1", "F1 A 1, F1 A 2"]),
    ("problem,Best,GA/F1,1,2", "or a method", ["F1 mine 1", "F1 Best 1, F1 GA 2"]),
    ("problem,method,f,g1,g2/F1,A,1,0,2/F1,A,2,3,0", "feasible", ["F1 A 1, F1 A 2"] * 2),
    ("problem,method,f,ok/F1,A,1,yes/F1,A,2,no", "feasible", ["F1 A 1, F1 A 2"] * 2),
    ("problem,method,seed,f/F1,A,7,1/F1,A,7,2", "repeats a seed", ["F1 A 1, F1 A 2"]),
    # No column of problems, or of methods
    ("method,data,f/A,iris,1", "no column is headed 'problem'", ["iris A 1", "mine A 1"]),
    ("method,run,f/A,1,5/A,1,6", "column headed 'problem'", ["mine A 5, mine A 6"]),
    ("problem,run,f/F1,1,5/F1,1,6", "or 'method' must say", ["F1 mine 5, F1 mine 6"]),
    # Numbers of problems that start again for each size
    (
        "instance,m,method,run,cpu_s,f/1,12,A,1,0.1,5/1,12,A,2,0.2,6/1,80,A,1,0.3,7",
        "'m' may tell",
        ["1 A 7", "1 m=12 A 5, 1 m=12 A 6, 1 m=80 A 7"],
    ),
    (
        "instance,n,method,f/1,12,A,5/1,12,A,6/1,80,A,7",
        "'n' may tell",
        ["1 A 7", "1 n=12 A 5, 1 n=12 A 6, 1 n=80 A 7"],
    ),
    (
        "problem,NFE,A,B/F1,10,5,6/F1,20,4,5/F1,30,1,2",
        "'NFE' may tell",
        ["F1 A 1, F1 B 2", "F1 NFE=10 A 5, F1 NFE=20 A 4, F1 NFE=30 A 1, F1 NFE=10 B 6"],
    ),
    (
        "problem,kind,A/F1,F=0.5,1/F1,F=0.9,2",
        "'kind' may tell",
        ["F1 A 2", "F1 kind=F=0.5 A 1, F1 kind=F=0.9 A 2"],
    ),
]


def advice(file, cause, **given):
    """The options in a refusal, each checked to mean the same on the command line."""
    with pytest.raises(ValueError, match=re.escape(cause)) as refusal:
        fdc.read_results(file, **given)
    for name, value, flags in ADVICE.findall(str(refusal.value)):
        value = ast.literal_eval(value)
        typed = vars(make_parser().parse_args(["compare", "file", *shlex.split(flags)]))
        pairs = [(str(k), v) for k, v in value.items()] if isinstance(value, dict) else value
        assert typed[name.replace("columns", "column")] == pairs
        yield {**given, name: value}


def first_runs(file, options):
    runs = fdc.read_results(file, **options).head(4)
    return ", ".join(f"{run.problem} {run.method} {run.fun:g}" for run in runs.itertuples())


@pytest.mark.parametrize(("text", "cause", "wanted"), CASES)
def test_following_the_advice_reads_the_file(tmp_path, text, cause, wanted):
    file = tmp_path / "mine.csv"
    file.write_text(text.replace("/", "\n"))
    choices = list(advice(file, cause))
    if len(choices) == 3:  # the last two are advised together
        choices[1:] = [choices[1] | choices[2]]
    assert [first_runs(file, options) for options in choices] == wanted


def test_runs_across_with_a_row_for_each_checkpoint(tmp_path):
    file = tmp_path / "mine.csv"
    file.write_text("function,method,NFE,Run1,Run2\nF1,A,10,7,8\nF1,A,20,5,6\nF1,A,30,1,2\n")
    _, across = advice(file, "look like runs")
    last, _ = advice(file, "'NFE' may tell", **across)
    assert first_runs(file, last) == "F1 A 1, F1 A 2"


@pytest.mark.parametrize(("saved_as", "choice"), [("cp1252", 0), ("utf-16", 1)])
def test_the_encodings_that_excel_writes_are_advised(tmp_path, saved_as, choice):
    file = tmp_path / "mine.csv"
    file.write_text("problem,Bé\nF1,1\n", saved_as)
    assert first_runs(file, list(advice(file, "encoding UTF-8"))[choice]) == "F1 Bé 1"
