"""The ``fdc`` command."""

import argparse
import io
import json
import math
import os
import runpy
import sys
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import fdc
from fdc._solving.registry import Method
from fdc._utils import checks
from fdc.problems import CATALOGUE

PAPERS_RUNS = 25
_RECORD = b"seed,claim,published,verdict,"  # how the file of ``verify --record`` begins


def make_parser() -> argparse.ArgumentParser:
    """Describe the command line."""
    parser = argparse.ArgumentParser(
        prog="fdc", description="FDC-AGDE (Ozkaya et al., 2023), its rivals and its problems."
    )
    parser.add_argument("--version", action="version", version=f"fdc-agde {fdc.__version__}")
    commands = parser.add_subparsers(required=True, metavar="command")

    commands.add_parser("list", help="list the problems and methods").set_defaults(act=_list)

    solve = commands.add_parser("solve", help="make one run")
    solve.add_argument("problem", help="a name from 'fdc list', such as P7")
    solve.add_argument("--method", default="case7", help="a name, or FILE.py:FUNCTION (case7)")
    solve.add_argument("--seed", type=int, default=0, help="the run's seed (0)")
    solve.add_argument("--max-evals", type=float, help="the cap on evaluations (the problem's)")
    solve.add_argument("--json", action="store_true", help="print JSON; NaN and inf are null")
    solve.set_defaults(act=_solve)

    again = commands.add_parser("reproduce", help="rebuild the paper's tables and figures")
    again.add_argument("--out", default="results", help="the folder to write (results)")
    again.add_argument("--runs", type=int, default=PAPERS_RUNS, help="runs of each method (25)")
    again.add_argument("--seed", type=int, default=0, help="the study's seed (0)")
    again.add_argument("--workers", type=int, help="the cores to use (all)")
    again.add_argument(
        "--add",
        action="append",
        default=[],
        metavar="METHOD",
        help="another method to compare: a name, or FILE.py:FUNCTION; may be repeated",
    )
    again.add_argument(
        "--all",
        action="store_true",
        help="also run the other readings of the paper, and the book's controls",
    )
    again.add_argument(
        "--published",
        action="store_true",
        help="use the runs that were published with this release, and compute none",
    )
    again.set_defaults(act=_reproduce)

    verify = commands.add_parser("verify", help="make published runs again, and compare")
    verify.add_argument("--full", action="store_true", help="all the runs, not a sample")
    verify.add_argument("--seed", type=int, help="instead, judge the claims on this seed")
    verify.add_argument(
        "--record", metavar="FILE", help="with --seed, save the verdicts as CSV"
    )
    verify.set_defaults(act=_verify)

    compare = commands.add_parser("compare", help="rank and test results made elsewhere")
    compare.add_argument(
        "files", nargs="+", metavar="FILE", help="text, a workbook or a folder"
    )
    compare.add_argument(
        "--with-published", action="store_true", help="add the book's runs as baselines"
    )
    compare.add_argument(
        "--budget", type=float, help="cut the book's runs to this many evaluations"
    )
    compare.add_argument("--out", default="comparison", help="the folder to write (comparison)")
    compare.add_argument("--sheet", help="the workbook's sheet, if several hold results")
    compare.add_argument("--value", metavar="HEADING", help="the column of values, if unclear")
    compare.add_argument("--decimal", metavar="MARK", help="the decimal mark, if unclear")
    compare.add_argument("--encoding", help="the text's encoding, if it is not UTF-8")
    compare.add_argument(
        "--maximize",
        action=argparse.BooleanOptionalAction,
        help="more is better, as with a profit",
    )
    compare.add_argument(
        "--across", metavar="ROLE", help="each column of values is a method, a problem or a run"
    )
    for flag, form, kind, text in (
        ("--column", "HEADING=ROLE", _pair, "say what a column is: violation, ignore, ..."),
        ("--where", "HEADING=VALUE", _condition, "keep only the rows with this value"),
        ("--skip", "LABEL", str, "leave out the rows with this label"),
    ):
        compare.add_argument(
            flag,
            action="append",
            default=[],
            type=kind,
            metavar=form,
            help=f"{text}; repeatable",
        )
    compare.set_defaults(act=_compare)

    publish = commands.add_parser("publish", help="for maintainers: update the published runs")
    publish.set_defaults(act=_publish)
    for long in (verify, publish):
        long.add_argument("--store", metavar="FOLDER", help="keep runs here, and reuse them")
        long.add_argument("--workers", type=int, help="the cores to use (all)")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The status is 1 for a disagreement, 2 for bad input, 130 for Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack characters such as −
            stream.reconfigure(errors="replace")
    args = make_parser().parse_args(argv)
    try:
        status = args.act(args) or 0
        sys.stdout.flush()
        return status
    except (ValueError, OSError) as error:
        if _in_users_file(error):
            raise
        if isinstance(
            error, BrokenPipeError
        ):  # the next program, such as `head`, has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the last flush
            return 141
        notes = getattr(error, "__notes__", [])
        print(f"fdc: error: {error}", *notes, sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        resumes = args.act is _reproduce or vars(args).get("store")
        kept = " Finished runs are kept; the same command resumes." if resumes else ""
        print(f"\nfdc: stopped.{kept}", file=sys.stderr, flush=True)
        if argv is None:
            os._exit(130)  # without waiting for a thread that is in the middle of compiling
        return 130


def _in_users_file(error: BaseException) -> bool:
    frame = error.__traceback__
    while frame and frame.tb_frame.f_globals.get("__name__") != _USERS_MODULE:
        frame = frame.tb_next
    return frame is not None


_USERS_MODULE = "users_optimiser"


def _method(text: str) -> str | Method:
    file, _, name = text.rpartition(":")
    if not file:
        return text
    sys.path.insert(0, str(Path(file).resolve().parent))
    function = runpy.run_path(file, run_name=_USERS_MODULE).get(name)
    if not callable(function):
        raise ValueError(f"{file} defines no function {name!r}")
    return function


def _list(args: argparse.Namespace) -> None:
    line = "{:<8} {:<6} {:>9} {:>4} {:>3} {:>8}  {}".format
    print(line("Problem", "Suite", "Variables", "g", "h", "Budget", "Name"))
    for name, entry in CATALOGUE.items():
        p = fdc.get_problem(name)
        print(line(name, entry.suite_id, p.dim, p.n_ineq, p.n_eq, p.max_evals, p.title))
    print("\nMethods", textwrap.fill(", ".join(fdc.METHODS), break_on_hyphens=False), sep="\n")
    print("\nfdc-agde divides one budget among seven cases, and then seldom succeeds. Give it")
    print("seven times the budget, or use --method 'case3 pick=roulette'.")


def _solve(args: argparse.Namespace) -> None:
    problem = fdc.get_problem(args.problem)
    r = fdc.solve(problem, _method(args.method), args.max_evals, args.seed)
    if args.json:
        fields = {k: v for k, v in r.items() if k not in ("history", "parts")}
        fields = {"problem": problem.name, **fields, "best_known": problem.best_known}
        print(json.dumps({k: _jsonable(v) for k, v in fields.items()}, allow_nan=False))
        return
    lines = {
        "problem": f"{problem.name}: {problem.title}",
        "method": f"{r.method}, seed {r.seed}"
        + (f", won by {r.winner}" if "winner" in r else ""),
        "evaluations": f"{r.nfev:,}",
        "x": np.array2string(r.x, precision=8, max_line_width=80, prefix=" " * 15),
        "f(x)": f"{r.fun:.12g}",
        "violation": f"{r.violation:.3g}",
        "best feasible": f"{r.best_feasible:.12g}"
        if r.x_feasible is not None
        else "none found",
        "best known": f"{problem.best_known:.12g}",
    }
    print(*(f"{name:<15}{value}" for name, value in lines.items()), r.message, sep="\n")


def _jsonable(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return [_jsonable(v) for v in value.tolist()]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _reproduce(args: argparse.Namespace) -> None:
    from fdc_book.replication.reproduce import reproduce

    out = checks.writable(args.out, folder=True)
    for folder in ("store", "tables", "figures"):
        checks.writable(out / folder, folder=True)
    for file in ("runs.csv", "histories.csv", "record.json"):
        checks.writable(out / file)
    extra = [_method(text) for text in args.add]
    options = {"workers": args.workers, "everything": args.all, "published": args.published}
    verdicts = reproduce(args.out, args.runs, args.seed, extra=extra, **options)
    for claim, ours, verdict in verdicts[["Claim", "We find", "Verdict"]].to_numpy():
        for lead, text in ((f"{verdict:<18}", claim), (" " * 18, ours)):
            print(textwrap.fill(text, 96, initial_indent=lead, subsequent_indent=" " * 18))
    if args.runs < PAPERS_RUNS:
        print(f"\nThis is a preview: {args.runs} runs are too few for these verdicts.")
    print(f"\nThe runs, tables, figures and record are in {args.out}")


def _verify(args: argparse.Namespace) -> int:
    from fdc_book._published.files import load
    from fdc_book._published.verify import ALIKE, DIFFERENT, LEFT_OUT, verify
    from fdc_book.replication.studies import STUDIES

    if args.seed is not None:
        return _verify_seed(args)
    if args.record or (args.store and not args.full):
        raise ValueError("--record needs --seed, and --store needs --full or --seed")
    findings = verify(load(), STUDIES, args.full, args.store, args.workers)
    rows = [f for f in findings if f.method in fdc.METHODS or f.reason]
    if rest := [f for f in findings if f not in rows]:
        runs = sum(f.runs for f in rest)
        name = f"{len(rest)} variants of these"
        rows.append(rest[0]._replace(method=name, runs=runs, identical=runs))
    line = "{:<28} {:>6} {:>9}  {}".format
    print(line("Method", "Runs", "Identical", "Verdict"))
    for f in rows:
        print(line(*f[:4]) + (f": {f.reason}" if f.reason else ""))
    verdicts = {f.verdict for f in findings}
    if DIFFERENT in verdicts:
        print("\nThis code does not reproduce the published runs.")
        print("If you changed it on purpose, 'fdc publish' makes them again.")
        return 1
    if LEFT_OUT in verdicts:
        print("\nA study that is left out was not checked at all.")
    if ALIKE in verdicts:
        print("\nOne changed bit turns a run into another, as a new seed would. Such runs are")
        print("compared by rank-sum tests, which see small changes only with --full.")
    print(f"\nThe {sum(f.runs for f in findings):,} runs agree with the published ones.")
    return 0


def _verify_seed(args: argparse.Namespace) -> int:
    from fdc.report.export import save_csv
    from fdc_book._published.files import FOLDER, load
    from fdc_book.replication.seeds import SECOND_SEED, on_another_seed, reversals, summary

    record = checks.writable(args.record) if args.record else None
    inputs = [file for file in FOLDER.rglob("*.*") if file.name != SECOND_SEED.name]
    if record and record.exists() and any(map(record.samefile, inputs)):
        raise ValueError(f"--record would overwrite {record}, which holds the published runs")
    if record and record.exists() and not record.read_bytes().startswith(_RECORD):
        raise ValueError(f"--record would overwrite {record}, which is not an earlier record")
    if record and args.store and record.resolve() == Path(args.store).expanduser().resolve():
        raise ValueError("--record names a file and --store a folder, so they must differ")
    table = on_another_seed(load(), args.seed, args.store, args.workers)
    if record:
        save_csv(table, record)
    line = "{:<18}{:<18}{}".format
    print(line("Published", f"Seed {args.seed}", "Claim"))
    for old, new, claim in table[["published", "verdict", "claim"]].to_numpy():
        print(textwrap.fill(line(old, new, claim), 96, subsequent_indent=" " * 36))
    print(f"\n{summary(table)}")
    return int(reversals(table).any())


def _publish(args: argparse.Namespace) -> None:
    from fdc_book._published.files import FOLDER
    from fdc_book._published.publish import publish
    from fdc_book.replication.studies import STUDIES

    print(f"{publish(STUDIES, args.store, workers=args.workers):,} runs are in {FOLDER}")


def _pair(text: str) -> tuple[str, str]:
    heading, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} needs a heading and then '='")
    return heading, value


def _condition(text: str) -> tuple[str, str]:
    """Split at the first '=', since a value such as F=0.5 may hold another."""
    heading = _pair(text)[0].partition("=")[0]
    return heading, text[len(heading) + 1 :]


def _compare(args: argparse.Namespace) -> None:
    from fdc.report._page import printed
    from fdc.report.compare import compare
    from fdc_book import beside_published

    if args.budget is not None and not args.with_published:
        raise ValueError("--budget cuts the published runs, so it needs --with-published")
    names = ("sheet", "value", "decimal", "encoding", "across", "skip", "maximize")
    options = {name: vars(args)[name] for name in names}
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        runs = fdc.read_results(
            args.files, columns=dict(args.column), where=dict(args.where), **options
        )
        print(runs.attrs["account"], flush=True)
        if args.with_published:
            runs = beside_published(runs, args.budget)
        made = compare(runs, args.out)
    for note in dict.fromkeys(str(note.message) for note in notes):
        print(f"fdc: note: {note}", file=sys.stderr)
    print(f"\nMean rank over {made['summary'].problem.nunique()} problems (lower is better)")
    print(made["ranks"].to_string(index=False, float_format="{:.2f}".format))
    print(
        "\nProblems won and lost: rank-sum tests, feasible first, Holm-corrected for each pair"
    )
    print(made["wins"].to_string(index=False, float_format="{:.2f}".format))
    print("\nOver the problems: signed-rank tests of final values, Holm-corrected together")
    verdicts = printed("signed-rank-tests", made["signed-rank-tests"])
    print(verdicts.query("Measure == 'final value'").iloc[:, 1:].to_string(index=False))
    print(f"\nThe tables and figures are in {args.out}; comparison.html shows them all")
