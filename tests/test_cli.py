import json
import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.text import Text

import fdc
from fdc import cli
from fdc.report.export import save_figure
from fdc_book.replication import experiments, reproduce

OPTIMISER = """
def my_search(objective, rng):
    objective(rng.uniform(objective.lower, objective.upper, (objective.remaining,
    objective.dim)))
def broken(objective, rng):
    raise ValueError("the reader's own")
"""


def small(problems, methods, max_evals, **options):
    return fdc.run_study(problems, methods, max_evals=lambda p: max_evals(p) // 500, **options)


def test_list_names_every_problem_and_method(capsys):
    assert cli.main(["list"]) == 0
    words = set(capsys.readouterr().out.replace(",", " ").split())
    assert {"P1", "P11", "RC17", "RC32", *fdc.METHODS} <= words


def test_json_is_strict_and_is_the_run_that_solve_makes():
    arguments = ["solve", "p3", "--method", "fdc-agde", "--seed", "4", "--max-evals", "1e3"]
    output = subprocess.check_output([sys.executable, "-m", "fdc", *arguments, "--json"])
    printed = json.loads(output, parse_constant=pytest.fail)
    r = fdc.solve("P3", "fdc-agde", 1000, 4)
    assert (printed["x"], printed["fun"], printed["nfev"]) == (r.x.tolist(), r.fun, 1000)
    assert (printed["success"], printed["best_feasible"]) == (False, None)


def test_an_infeasible_result_says_so(capsys):
    cli.main(["solve", "P2"])
    assert "is infeasible: it violates g[" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "P77"], "Did you mean 'P7'"),
        (["solve", "P7", "--method", "case"], "Did you mean"),
        (["solve", "P7", "--max-evals", "0"], "positive whole number"),
        (["solve", "P7", "--method", "missing.py:f"], "missing.py"),
        (["reproduce", "--runs", "0"], "runs must be"),
        (["reproduce", "--add", "cs"], "unknown method"),
        (["reproduce", "--add", "coa"], "already"),
        (["reproduce", "--add", "fdc-agde"], "already"),
        (["reproduce", "--out", __file__], "is a file"),
        (["reproduce", "--out", f"{__file__}/below"], "is a file"),
        (["verify", "--seed", "1", "--record", "."], "it is a folder"),
        (["verify", "--seed", "1", "--record", f"{__file__}/a.csv"], "is a file"),
        (["verify", "--seed", "1", "--record", "a", "--store", "a"], "must differ"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(arguments) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_reproduce_checks_each_path_before_any_run(tmp_path, capsys):
    (tmp_path / "figures").touch()
    assert cli.main(["reproduce", "--out", str(tmp_path)]) == 2
    assert "figures is a file" in capsys.readouterr().err
    assert not (tmp_path / "store").exists()


def test_verify_does_not_overwrite_the_published_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("fdc_book._published.files.FOLDER", tmp_path)
    for name in ("runs.csv.xz", "record.json"):
        (tmp_path / name).touch()
    assert cli.main(["verify", "--seed", "1", "--record", str(tmp_path / "record.json")]) == 2
    assert "would overwrite" in capsys.readouterr().err


def test_verify_does_not_overwrite_a_file_of_the_users(tmp_path, capsys):
    (tmp_path / "notes.csv").write_text("seed,value\n1,2\n")
    assert cli.main(["verify", "--seed", "1", "--record", str(tmp_path / "notes.csv")]) == 2
    assert "not an earlier record" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe otherwise")
def test_a_closed_pipe_ends_the_command_quietly():
    read, write = os.pipe()
    os.close(read)
    with os.fdopen(write, "wb") as pipe:
        command = [sys.executable, "-m", "fdc", "list"]
        done = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_error_in_the_readers_file_keeps_its_traceback(tmp_path):
    (tmp_path / "mine.py").write_text(OPTIMISER)
    with pytest.raises(ValueError, match="reader's own"):
        cli.main(["solve", "P7", "--method", f"{tmp_path / 'mine.py'}:broken"])


def test_reproduce_writes_everything_with_the_readers_optimiser_in_it(tmp_path, monkeypatch):
    def spy(figure, stem):
        figure.draw_without_rendering()
        texts[stem.name] = {text.get_text() for text in figure.findobj(Text)}
        save_figure(figure, stem)

    texts = {}
    monkeypatch.setattr(experiments, "run_study", small)
    monkeypatch.setattr(reproduce, "save_figure", spy)
    (tmp_path / "mine.py").write_text(OPTIMISER)
    out, mine = tmp_path / "out", f"{tmp_path / 'mine.py'}:my_search"
    assert (
        cli.main(["reproduce", "--out", str(out), "--runs", "2", "--add", mine, "--all"]) == 0
    )

    assert len(pd.read_csv(out / "runs.csv")) == 11 * 13 * 2
    assert len(pd.read_csv(out / "tables/table6.csv")) == 121 + 2 * 11
    assert len(pd.read_csv(out / "tables/claims.csv")) == 2 * 7 + 10
    for name in ("table5", "table6", "friedman", "mean-rates", "rank-sum-tests"):
        assert "my_search" in (out / f"tables/{name}.csv").read_text()
        assert r"my\_search" in (out / f"tables/{name}.tex").read_text()
    assert all(file.read_bytes().isascii() for file in out.glob("tables/*.tex"))
    for name in ("fig1", "fig2", "fig3", "fig4", "share-solved"):
        assert (out / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (out / f"figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert ("my_search" in texts[name]) == (name != "fig1")
    assert all("FDC-AGDE" in texts[name] for name in ("fig3", "fig4"))
    record = json.loads((out / "record.json").read_text())
    assert (record["seed"], record["runs"]) == (0, 2)
    assert record["budgets"]["P7"]["fdc-agde"] == 7 * record["budgets"]["P7"]["agde"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")
def test_every_latex_table_compiles_and_fits_a_landscape_page(tmp_path, monkeypatch):
    monkeypatch.setattr(experiments, "run_study", small)
    reproduce.reproduce(tmp_path, runs=2, everything=True)
    files = sorted(tmp_path.glob("tables/*.tex"))
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable}"
        r"\usepackage[a4paper,landscape,margin=2cm]{geometry}\begin{document}"
        + "".join(rf"\input{{tables/{file.name}}}\clearpage" for file in files)
        + r"\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    assert "Overfull \\hbox" not in done.stdout

    lines = (tmp_path / "tables/table6.tex").read_text().splitlines()
    assert sum(line.startswith("P7 &") for line in lines) == 12 + 11  # ours and the paper's
