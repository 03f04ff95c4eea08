"""Many runs: planning them, running them in parallel, keeping them and summarising them."""

from fdc.study.runner import run_study
from fdc.study.store import load_runs
from fdc.study.summary import summarise

__all__ = ["load_runs", "run_study", "summarise"]
