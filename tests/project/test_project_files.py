"""The project's files agree with each other."""

import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
@pytest.mark.parametrize(
    ("system", "machine"),
    [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64"), ("win32", "AMD64")],
)
def test_requirements_pin_all_that_the_tasks_need(python, system, machine):
    there = {"python_version": python, "python_full_version": f"{python}.9"}
    there |= {"sys_platform": system, "platform_machine": machine}

    def applying(lines):
        return [r for r in map(Requirement, lines) if not r.marker or r.marker.evaluate(there)]

    pins = {}
    for pin in applying((ROOT / "requirements.txt").read_text().splitlines()):
        (exact,) = pin.specifier
        assert exact.operator == "=="
        assert canonicalize_name(pin.name) not in pins
        pins[canonicalize_name(pin.name)] = exact.version
    extras = PROJECT["optional-dependencies"]
    wanted = [line for name, lines in extras.items() if name != "bench" for line in lines]
    for need in applying(PROJECT["dependencies"] + wanted):
        assert pins[canonicalize_name(need.name)] in need.specifier


def test_the_citation_matches_the_package_and_the_book():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    book = yaml.safe_load((ROOT / "_config.yml").read_text())
    assert "version" not in citation  # it is set in fdc/__init__.py alone
    assert PROJECT["dynamic"] == ["version"]
    assert citation["license"] == PROJECT["license"]
    assert citation["title"] == book["title"]
    assert citation["authors"] == PROJECT["authors"] == [{"name": book["author"]}]
    page = (ROOT / "book" / "reproducibility.md").read_text(encoding="utf-8")
    assert f"{{{citation['references'][0]['doi']}}}" in page
