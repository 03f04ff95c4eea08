"""``make bench``: print the speed appendix's tables. Name sections to run only those."""

import argparse
import platform
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from benchmarks import costs, hooks, peers, processes, scores
from benchmarks.timing import print_table
from fdc_book._published.record import environment

SECTIONS: dict[str, Callable[[], Iterable[dict[str, Any]]]] = {
    "peers": peers.races,
    "waits": processes.waits,
    "problems": costs.by_problem,
    "rivals": costs.by_rival,
    "growth": costs.growth,
    "scores": scores.own_score,
    "roulette": scores.roulette,
    "compiling": processes.compiling,
    "hooks": hooks.gains,
    "commands": processes.from_nothing,
}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    parser.add_argument(
        "--against", type=Path, help="another checkout: only time the built-in cases in both"
    )
    arguments = parser.parse_args()
    if arguments.against:
        return print_table(processes.against(arguments.against))
    chosen = arguments.sections or list(SECTIONS)
    if unknown := set(chosen) - SECTIONS.keys():
        parser.error(f"unknown sections {sorted(unknown)}; choose from {', '.join(SECTIONS)}")
    facts = {"processor": processor(), **environment()}
    facts |= {name: version(name) for name in ("pygmo", "pymoo")}
    print("; ".join(f"{name} {value}" for name, value in facts.items()))
    with threadpool_limits(1):
        for name in chosen:
            print(f"\n## {name}\n")
            print_table(SECTIONS[name]())


if __name__ == "__main__":
    main()
