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


def read(name):
    return BeautifulSoup((SITE / "book" / f"{name}.html").read_text("utf-8"), "html.parser")


def offered(element):
    """Return the line of links under a table or a figure, and its files by their suffixes."""
    line = element.find_next_sibling()
    assert "fdc-files" in (line.get("class", []) if line else []), element.get_text()[:80]
    files = [SITE / "book" / link["href"] for link in line("a")]
    return line, {file.suffix: file for file in files}


@pytest.mark.parametrize("name", PAGES)
def test_every_table_and_figure_links_to_its_files(name):
    page = read(name)
    for table in page.select(".fdc-table"):
        data = pd.read_csv(offered(table.parent)[1][".csv"])
        assert len(data) > 0
    for figure in page.select(".cell_output figure"):
        line, files = offered(figure)
        assert files[".png"].read_bytes().startswith(b"\x89PNG")
        assert files[".pdf"].read_bytes().startswith(b"%PDF")
        if page.select(".fdc-origin") and "fdc-drawing" not in line["class"]:  # a result
            assert not pd.read_csv(files[".csv"]).select_dtypes("number").empty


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
