"""Every downloaded notebook, run in an empty folder without the book's tools.

The build has run the same cells, and ``test_site.py`` reads what they printed.
"""

import pytest
from test_site import CHAPTERS, ONE_CHAPTER, assert_runs

pytestmark = pytest.mark.site


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return str(tmp_path_factory.mktemp("runs"))


@pytest.mark.parametrize("name", [name for name in CHAPTERS if name != ONE_CHAPTER])
def test_a_download_runs_in_an_empty_folder(name, tmp_path, store):
    assert_runs(name, tmp_path, FDC_STORE=store)
