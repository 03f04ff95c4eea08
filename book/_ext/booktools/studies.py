"""Making the book's studies before its chapters, so that no two chapters make the same run."""

import dataclasses
import gc
import os
import sys
import time
from importlib.util import find_spec
from pathlib import Path

from booktools.execution import GARBAGE, share_runs
from fdc_book import chapter_experiments, default_runs
from fdc_book.replication.studies import STUDIES

NO_COCO = (
    "The planned study needs COCO, which set-up leaves out where it has no wheel. With a C "
    "compiler, `pip install coco-experiment` in .venv builds it. `make quick` does not need it."
)


def main() -> None:
    gc.set_threshold(GARBAGE)
    share_runs(Path.cwd())
    experiments = chapter_experiments(default_runs())
    experiments = dataclasses.replace(experiments, progress=True)
    if os.environ.get("FDC_PUBLISHED") == "0" and not find_spec("cocoex"):
        sys.exit(NO_COCO)  # now, and not after half an hour of other studies
    print(f"Studies, whose runs are kept in {os.environ['FDC_STORE']}", flush=True)
    for number, (name, study) in enumerate(STUDIES.items(), start=1):
        print(f"[{number}/{len(STUDIES)}] {name}", flush=True)
        start = time.monotonic()
        runs = study(experiments)
        print(f"  {len(runs):,} runs in {time.monotonic() - start:.0f} s", flush=True)


if __name__ == "__main__":
    main()
