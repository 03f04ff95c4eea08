"""The files that go with a table or a figure hold the numbers that it was made from."""

import base64
import io

import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

from fdc.report.figure_data import add_data, data_of
from fdc_book import buttons, table
from fdc_book._page_helpers import attachments


@pytest.fixture
def building(monkeypatch):
    monkeypatch.setenv(attachments.SWITCH, "1")


def rows(data):
    return data.astype(object).fillna("").to_numpy().tolist()


def csv(files):
    return base64.b64decode(files["csv"]).decode().splitlines()


def test_rows_of_different_kinds_share_one_table():
    ax = (figure := Figure()).subplots()
    add_data(ax, source="ours", run=range(2), error=pd.Series([0.1, 1 / 3], ["a", "b"]))
    add_data(
        figure, pd.DataFrame({"error": [5.0]}, pd.Index(["de"], name="method")), source="paper"
    )
    assert data_of(figure).to_csv(index=False).splitlines() == [
        "source,run,error,method",
        "ours,0,0.1,",
        f"ours,1,{1 / 3},",
        "paper,,5.0,de",
    ]


def test_nothing_is_read_back_from_the_drawing(building):
    ax = (figure := Figure(figsize=(1, 1))).subplots()
    ax.plot([0, 1])
    assert attachments.of_figure(figure)["csv"] == ""  # which the site's checks refuse
    ax.set_axis_off()
    assert "csv" not in attachments.of_figure(figure)


def test_a_table_keeps_its_precision_its_labels_and_its_text(building):
    columns = pd.MultiIndex.from_tuples([("SR", "ours"), ("Note", "")])
    frame = pd.DataFrame([[1 / 3, "=1+1"]], ["@mine"], columns)
    shown = table(frame, "A table.", formats={("SR", "ours"): "{:.1f}"})
    assert csv(shown.files) == ["Row,SR: ours,Note", f"'@mine,{1 / 3},'=1+1"]
    assert csv(table(frame, "A table.", index=False).files)[0] == "SR: ours,Note"


def test_a_control_gives_the_numbers_of_every_frame_and_a_slide(building):
    ax = (figure := Figure(figsize=(4, 2))).subplots()
    add_data(ax, x=0, y=9)
    shown = buttons(
        lambda k: add_data(ax, x=k, y=2 * k), [1, 2], label="k", alt="", background=figure
    )
    data = pd.read_csv(io.StringIO("\n".join(csv(shown.files))))
    assert rows(data[["frame", "x", "y"]]) == [[1, 0, 9], [1, 1, 2], [2, 0, 9], [2, 2, 4]]
    assert imread(io.BytesIO(base64.b64decode(shown.files["png"]))).shape[1] > 1600


def test_a_readers_notebook_carries_no_files(monkeypatch):
    monkeypatch.delenv(attachments.SWITCH, raising=False)
    assert list(table(pd.DataFrame([1]), "A table.")._repr_mimebundle_()) == ["text/html"]
