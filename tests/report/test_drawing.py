"""Laying a figure out once, however many files are made of it."""

import io

import pytest
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from fdc.report import style
from fdc.report._drawing import laid_out
from fdc.report.export import save_figure


class Counting(ConstrainedLayoutEngine):
    layouts = 0

    def execute(self, figure):
        self.layouts += 1
        return super().execute(figure)


def labelled(layout):
    figure = Figure(figsize=(2, 2), layout=layout)
    figure.subplots().set(xlabel="Evaluations", ylabel="Two\nlines")
    return figure


def test_each_file_takes_one_drawing_of_the_same_layout():
    with style.context():  # under which Matplotlib would bring an engine back
        figure, usual, drawings = labelled(Counting()), labelled("constrained"), []
        figure.canvas.mpl_connect("draw_event", drawings.append)
        with laid_out(figure):
            for suffix in ("png", "pdf", "svg"):
                figure.savefig(io.BytesIO(), format=suffix)
        usual.draw_without_rendering()
    assert (figure.get_layout_engine().layouts, len(drawings)) == (1, 3)
    assert figure.axes[0].get_position().bounds == usual.axes[0].get_position().bounds


@pytest.mark.parametrize("layout", ["constrained", "tight", "none"])
def test_saving_leaves_a_figure_its_own_layout_engine(tmp_path, layout):
    engine = (figure := labelled(layout)).get_layout_engine()
    save_figure(figure, tmp_path / "figure")
    assert figure.get_layout_engine() is engine


@pytest.mark.filterwarnings("error")
def test_a_figure_without_axes_is_saved_quietly(tmp_path):
    save_figure(Figure(figsize=(1, 1), layout="constrained"), tmp_path / "figure")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["figure.pdf", "figure.png"]
