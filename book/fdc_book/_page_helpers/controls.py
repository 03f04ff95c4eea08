"""Figures with a control. Every frame is drawn in advance, so the page needs no server."""

import html
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree as ET

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from fdc.report._drawing import laid_out
from fdc.report.figure_data import _parts
from fdc_book._page_helpers import attachments
from fdc_book._page_helpers.frames import pack, snapshot
from fdc_book._page_helpers.page import Markup

# The style and scripts travel inside each figure, so that it works in a notebook too.
_STYLE = """
.fdc-control>svg{display:block;width:100%;height:auto;margin:auto;stroke-linejoin:round}
.fdc-bar{display:flex;flex-wrap:wrap;gap:.4em .7em;align-items:center;margin:.5em 0}
.fdc-bar input{accent-color:#0072B2;margin:0}
.fdc-bar input[type=range]{flex:1 1 8em;min-width:0;height:2em}
.fdc-bar output{text-align:left;font-variant-numeric:tabular-nums}
.fdc-bar button,.fdc-bar label{display:inline-flex;gap:.4em;align-items:center;margin:0;
 padding:.25em .7em;border:1px solid #888;border-radius:.3em;background:none;color:inherit;
 font:inherit;cursor:pointer}
.fdc-bar button{width:4.6em;justify-content:center}
.fdc-bar label:has(:checked){background:#0072B233;border-color:#0072B2}
@media print{.fdc-bar :is(button,input,label:not(:has(:checked))){display:none}}
"""
# Browsers would restore an old position on reload, and JupyterLab would take the keys.
_INPUT = 'autocomplete="off" data-lm-suppress-shortcuts'
_SHOW = """
const input = event.target, output = this.querySelector('output');
for (const frame of this.querySelectorAll('[data-frame]')) {
  const shown = frame.dataset.frame === input.value;
  frame.setAttribute('display', shown ? 'inline' : 'none');
  if (shown && output) {
    output.textContent = frame.dataset.text;
    input.setAttribute('aria-valuetext', frame.dataset.text);
  }
}
"""
_PLAY = """
const input = this.parentNode.querySelector('input');
const stop = () => { clearInterval(this.timer); this.timer = 0; this.textContent = 'Play'; };
const show = k => {
  input.value = k;
  input.dispatchEvent(new Event('input', {bubbles: true}));
};
if (this.timer) return stop();
if (input.value === input.max) show(0);
this.textContent = 'Pause';
this.timer = setInterval(() => {
  show(+input.value + 1);
  if (input.value === input.max) stop();
}, Math.min(900, Math.max(200, 9000 / input.max)));
"""


def slider(
    draw: Callable[[Any], Figure | None],
    values: Iterable[Any],
    *,
    label: str,
    alt: str,
    text: str | Callable[[Any], str] = "{}",
    start: int = 0,
    background: Figure | None = None,
) -> Markup:
    """Show a figure with a slider and a play button that move through `values`.

    Parameters
    ----------
    draw
        ``draw(value)`` returns a new figure or, given a `background`, draws on that.
    values
        One value for each frame.
    label
        The name of the control, in plain text.
    alt
        What the figure shows, for a reader who cannot see it.
    text
        A format or a function that turns a value into the text beside the control.
    start
        The index of the frame that is shown first, and printed.
    background
        A figure that holds what all the frames share. Whatever `draw` adds to it, marks or
        data, is removed after each frame. This is quicker than a new figure each time, and the
        axes keep still.
    """
    svg, texts, start, files = _picture(draw, list(values), alt, text, start, background)
    name, now = html.escape(label), html.escape(texts[start])
    bar = (
        f'<div class="fdc-bar"><button type="button" {_INPUT} '
        f'onclick="{_script(_PLAY)}">Play</button>'
        f'<input type="range" min="0" max="{len(texts) - 1}" value="{start}" '
        f'{_INPUT} aria-label="{name}" aria-valuetext="{now}"><span>{name}: '
        f'<output style="min-width:{max(map(len, texts))}ch;display:inline-block">{now}'
        "</output></span></div>"
    )
    return _figure(svg, bar, alt, files)


def buttons(
    draw: Callable[[Any], Figure | None],
    values: Iterable[Any],
    *,
    label: str,
    alt: str,
    text: str | Callable[[Any], str] = "{}",
    start: int = 0,
    background: Figure | None = None,
) -> Markup:
    """Show a figure with a button for each of a few `values`; otherwise like `slider`."""
    svg, texts, start, files = _picture(draw, list(values), alt, text, start, background)
    name, group = html.escape(label), f"choice-{zlib.crc32(svg.encode()):x}"
    choices = "".join(
        f'<label><input type="radio" name="{group}" value="{k}" {_INPUT}'
        f"{' checked' if k == start else ''}>{html.escape(choice)}</label>"
        for k, choice in enumerate(texts)
    )
    bar = f'<div class="fdc-bar" role="radiogroup" aria-label="{name}">{name}: {choices}</div>'
    return _figure(svg, bar, alt, files)


def _picture(
    draw: Callable[[Any], Figure | None],
    values: Sequence[Any],
    alt: str,
    text: str | Callable[[Any], str],
    start: int,
    background: Figure | None,
) -> tuple[str, list[str], int, dict[str, str]]:
    """Return the SVG of all frames, their texts, `start` from the front, and attachments."""
    if len(values) < 2:
        raise ValueError(f"a control needs at least two values, not {len(values)}")
    if not -len(values) <= start < len(values):
        raise ValueError(f"start must be the index of one of the {len(values)} values")
    start %= len(values)
    texts = [text(value) if callable(text) else text.format(value) for value in values]
    frames, files = [], attachments.Frames(texts, start)
    for value in values:
        with _drawn(draw, value, background) as figure:
            frames.append(snapshot(figure))
            files.add(figure)
    svg = pack(frames, start)
    width = float(svg.attrib["viewBox"].split()[2])
    sizes = f"max-width:{width * 1.45:.0f}px;--least:{width * 0.84:.0f}px"  # for legible type
    svg.attrib |= {"role": "img", "aria-label": alt, "style": sizes}
    for group, words in zip(svg.findall("g"), texts, strict=True):
        group.set("data-text", words)
    return ET.tostring(svg, encoding="unicode"), texts, start, files.attachments()


@contextmanager
def _drawn(
    draw: Callable[[Any], object], value: Any, figure: Figure | None
) -> Iterator[Figure]:
    """Give one frame: a new figure, or a background from which the frame is then removed."""
    if figure is None:
        if not isinstance(new := draw(value), Figure):
            raise TypeError("draw must return its Figure, unless a background is given")
        plt.close(new)
        with laid_out(new):
            yield new
        return
    plt.close(figure)
    owners = [figure, *figure.axes]
    before = {artist for owner in owners for artist in owner.get_children()}
    shared = len(_parts(figure))
    draw(value)
    with laid_out(figure):
        yield figure
    del _parts(figure)[shared:]
    figure.set_layout_engine("none")  # later frames keep the first one's layout
    for artist in [artist for owner in owners for artist in owner.get_children()]:
        if artist not in before:
            artist.remove()


def _script(code: str) -> str:
    return html.escape(" ".join(code.split()), quote=False)


def _figure(svg: str, bar: str, alt: str, files: dict[str, str]) -> Markup:
    content = (
        f'<div class="fdc-control" oninput="{_script(_SHOW)}">'
        f"<style>{_STYLE}</style>{svg}{bar}</div>"
    )
    return Markup("text/html", content, alt, files)
