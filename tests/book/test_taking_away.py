"""The built site's data, pictures and citations. Run by `make check-site`."""

import io
import zipfile

import pandas as pd
import pytest
import yaml
from bs4 import BeautifulSoup
from served_site import PAGES, SITE

from booktools import citing
from booktools.bundle import FILES, RUNS
from booktools.install import FOLDER
from fdc import __version__
from fdc_book import published_runs

pytestmark = pytest.mark.site

SEVERAL_NUMBERS = r"'?[-+−]?[\d.,]+%? ?[(/→;] ?[-+−]?\d"  # as in "57 (51 to 63)" or "5 / 4 / 2"
COLOUR = r"^#[0-9a-fA-F]{6}$|^(?:drawn in )?(?:blue|vermilion|green|orange|purple|grey|black)$"


def read(name):
    return BeautifulSoup((SITE / "book" / f"{name}.html").read_text("utf-8"), "html.parser")


def offered(element):
    """Return the line of links under a table or a figure, and its files by their suffixes."""
    line = element.find_next_sibling()
    assert "fdc-files" in (line.get("class", []) if line else []), element.get_text()[:80]
    files = [SITE / "book" / link["href"] for link in line("a")]
    return line, {file.suffix: file for file in files}


def data_faults(file):
    """Find what a program could not use: numbers in text, or a colour in place of a name."""
    data = pd.read_csv(file)
    text = data.select_dtypes(exclude=["number", "bool"]).astype("string")
    faults = ["no rows"] if data.empty else []
    for name, column in text.items():
        if column.dropna().str.match(SEVERAL_NUMBERS).mean() > 0.5:
            faults.append(f"several numbers in each cell of {name!r}")
        if column.str.contains(COLOUR).any():
            faults.append(f"a colour in {name!r}")
    if "source" in data and data.source.isna().any():
        faults.append("rows that are neither the paper's nor ours")
    return [f"{file.name}: {fault}" for fault in faults]


@pytest.mark.parametrize("name", PAGES)
def test_every_table_and_figure_links_to_its_files(name):
    page, faults = read(name), []
    for table in page.select(".fdc-table"):
        faults += data_faults(offered(table.parent)[1][".csv"])
    for table in page.select("article .pst-scrollable-table-container"):
        assert len(pd.read_csv(offered(table)[1][".csv"])) == len(table.select("tbody tr"))
    for figure in page.select(".cell_output figure"):
        line, files = offered(figure)
        assert files[".png"].read_bytes().startswith(b"\x89PNG")
        assert files[".pdf"].read_bytes().startswith(b"%PDF")
        if ".csv" in files:
            faults += data_faults(files[".csv"])
            assert not pd.read_csv(files[".csv"]).select_dtypes("number").empty, files[".csv"]
        elif "fdc-drawing" not in line["class"]:
            faults.append(f"{files['.png'].stem} has axes, but was given no data")
    assert not faults, "\n".join(faults)


def test_the_headline_figure_tells_the_papers_numbers_from_ours():
    data = pd.read_csv(SITE / "files" / "intro" / "fig-intro-finding.csv")
    printed = data[data.source == "paper"].select_dtypes("number").round(1)
    assert set(data.source) == {"paper", "ours"}
    assert printed.eq(67.3).any(axis=None)  # the mean of the paper's Table 6


def test_the_published_runs_can_be_downloaded():
    archive = zipfile.ZipFile(SITE / FOLDER / FILES["runs"])
    study, every = (
        pd.read_csv(io.BytesIO(archive.read(f"{RUNS}/{name}.csv")), usecols=["seed", "solved"])
        for name in ("paper-study", "runs")
    )
    assert study.solved.tolist() == published_runs().solved.tolist()
    assert set(study.seed) < set(every.seed)


@pytest.mark.parametrize("download", ["wheel", "bundle", "runs"])
def test_a_download_says_how_to_cite_its_version(download):
    archive = zipfile.ZipFile(SITE / FOLDER / FILES[download])
    [name] = [name for name in archive.namelist() if name.endswith(citing.FILE)]
    assert yaml.safe_load(archive.read(name))["version"] == __version__


def test_the_article_is_cited_by_its_title_and_its_menu_gives_its_pdf():
    page = read("article")
    assert page.select("article h1")[0].get_text().rstrip("#") == citing.ARTICLE_TITLE
    assert page.select("a.btn-download-pdf-button")[0]["href"] == "article.pdf"


def test_the_contents_of_the_api_page_name_its_functions():
    contents = [entry.get_text() for entry in read("api").select(".toc-entry > a")]
    assert "read_results()" in contents
    assert "beside_published()" in contents
