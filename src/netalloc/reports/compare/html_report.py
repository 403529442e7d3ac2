"""Present the comparison of two builds as one HTML page that needs no other file."""

import base64
import io
from html import escape
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from netalloc.api.figures import plot
from netalloc.config.schema import Style
from netalloc.reports.compare.builds import REFERENCE_NAME, Build
from netalloc.reports.compare.curves import longest_axis
from netalloc.reports.compare.difference import WorstPoint
from netalloc.reports.compare.report import PARAMETERS, VERDICTS, Report

_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; max-width: 90em; margin: 2em auto; padding: 0 1em; color: #111;
       background: #fff; overflow-wrap: anywhere }
td { padding: .1em 1em .1em 0; vertical-align: top } td:not(:last-child) { white-space: nowrap }
.differs { color: #b03a00; font-weight: bold }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 2em } figure { margin: 0 }
figcaption { font-weight: bold } img { max-width: 100% }
section { border-top: 1px solid #bbb; margin-top: 2em }
/* A picture is the label of an unseen checkbox, which enlarges it without a script. */
.zoom { display: block; cursor: zoom-in } .zoom input { position: absolute; opacity: 0 }
.zoom:has(:focus-visible) { outline: 2px solid #06c; outline-offset: -2px }
.zoom:has(:checked) { position: fixed; inset: 0; z-index: 1; overflow: auto; background: #fff;
                      cursor: zoom-out }
.zoom:has(:checked) img { display: block; max-width: none; width: max(100%, 60em) }
@media (max-width: 45em) {
  h1 { font-size: 1.4em } .pair { grid-template-columns: 1fr; gap: 1em }
  tr { display: block; margin-bottom: .5em } td { display: inline-block } td:last-child { display: block }
  td:not(:last-child) { white-space: normal }
}
"""


def html_page(report: Report) -> str:
    """Return the whole report as an HTML page, with pictures of the figures that differ."""
    title = escape(f"{report.a.name} against {report.b.name}")
    parts = [f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>']
    parts.append('<meta name="viewport" content="width=device-width, initial-scale=1">')
    parts.append(f"<style>{_STYLE}</style><h1>{title}</h1><p><b>{escape(report.conclusion)}</b></p>")
    parts.append(f"<p>{_introduction(report)}</p><table>")
    for name, judgement in report.figures.items():
        label = f'<a href="#{escape(name)}">{escape(name)}</a>' if name in report.differing else escape(name)
        status = judgement.status
        parts.append(f'<tr><td>{label}<td class="{status}">{status}<td>{escape(str(judgement))}')
    parts.append("</table>")
    remarks = []  # they can be long, and would push the pictures far down
    for heading, items in report.sections().items():
        html = [f"<h3>{escape(heading)}</h3><ul>", *(f"<li>{escape(item)}" for item in items), "</ul>"]
        if heading in (PARAMETERS, VERDICTS):
            parts += html
        else:
            remarks += html
    for name in report.differing:
        parts += _section_html(report, name)
    if remarks:
        parts += ["<section>", *remarks, "</section>"]
    return "\n".join(parts) + "\n</html>\n"


def _introduction(report: Report) -> str:
    """Return the sentences that tell whoever is sent the page what it compares, and how to read it."""
    text = "This page compares two builds of netalloc, a replication of Yeung and Wong's paper."
    if REFERENCE_NAME in (report.a.name, report.b.name):
        text += " The reference is the build that comes with netalloc, at its usual values."
    if report.differing:
        text += " Click a picture to enlarge it, and again to go back."
    return text


def _section_html(report: Report, name: str) -> list[str]:
    """Return the lines of HTML on a figure that differs: both builds' pictures, and its worst curve."""
    judgement = report.figures[name]
    parts = [f'<section id="{escape(name)}"><h2>{escape(name)}</h2><p>{escape(str(judgement))}</p>']
    parts += ['<div class="pair">', _figure_html(report.a, name), _figure_html(report.b, name), "</div>"]
    if judgement.worst and judgement.worst.point:  # a single number has no curve to draw
        png = _overlay_png(judgement.worst, report)
        parts.append(_image_html(png, "the curve that differs most, from both builds"))
    return [*parts, "</section>"]


def _image_html(png: bytes, description: str) -> str:
    """Return the HTML that embeds a PNG, which a click enlarges."""
    image = f'<img alt="{escape(description)}" src="data:image/png;base64,{base64.b64encode(png).decode()}">'
    checkbox = f'<input type="checkbox" aria-label="Enlarge {escape(description)}">'
    return f'<label class="zoom">{checkbox}{image}</label>'


def _figure_html(build: Build, name: str) -> str:
    """Return an HTML <figure> with one build's picture of a figure.

    The picture is drawn from the data for the reference, and where the stored one may show other data.
    """
    png, caption = build.pictures.get(name), build.name
    if not png and name in build.pictures:
        png, caption = _draw_png(build.data[name]), f"{build.name}, drawn now from its data"
    elif build.name == REFERENCE_NAME:  # it holds data only
        png = _draw_png(build.data[name])
    picture = _image_html(png, f"{name} of {build.name}") if png else "<p>It has no picture of this.</p>"
    return f"<figure><figcaption>{escape(caption)}</figcaption>{picture}</figure>"


def _draw_png(data: xr.Dataset) -> bytes | None:
    """Draw figure data and return the PNG, or None if they cannot be drawn."""
    try:
        figure = plot(data)
    except ValueError:  # these data have no picture, or this installation lacks their figure
        return None
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=Style().dpi)
    return png.getvalue()


def _overlay_png(worst: WorstPoint, report: Report) -> bytes:
    """Return a PNG of the curve that differs most, from both builds, with its worst point marked."""
    axis = longest_axis(worst.a.value)
    other_indices = {dim: k for dim, k in worst.point.items() if dim != axis}
    figure = Figure(figsize=(6, 3.2), layout="constrained")
    ax, x = figure.subplots(), worst.a.value[axis].values
    marker_size = 3 if len(x) < 60 else 0
    for curve, build, look in (worst.a, report.a, "C1o-"), (worst.b, report.b, "C0s--"):
        error = None if curve.error is None else np.nan_to_num(curve.error.isel(other_indices).values)
        label = Path(build.name).name or build.name
        ax.errorbar(x, curve.value.isel(other_indices), error, fmt=look, markersize=marker_size, label=label)
    ax.axvline(x[worst.point[axis]], color="0.7", linewidth=0.8, zorder=0)
    ax.set(xlabel=axis, ylabel=worst.variable, title="The curve that differs most")
    for text in ax.legend().get_texts():
        text.set_parse_math(False)  # a folder's name may hold a $
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=110)
    return png.getvalue()
