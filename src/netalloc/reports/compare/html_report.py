"""The comparison as one HTML page that needs no other file."""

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
from netalloc.reports.compare.difference import Worst
from netalloc.reports.compare.report import Report

_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; max-width: 90em; margin: 2em auto; padding: 0 1em; color: #111;
       background: #fff; overflow-wrap: anywhere }
td { padding: .1em 1em .1em 0; vertical-align: top } td:not(:last-child) { white-space: nowrap }
.differs { color: #b03a00; font-weight: bold }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 2em } figure { margin: 0 }
figcaption { font-weight: bold } img { max-width: 100% }
section { border-top: 1px solid #bbb; margin-top: 2em }
"""


def page(report: Report) -> str:
    title = escape(f"{report.a.name} against {report.b.name}")
    parts = [f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>']
    parts += [f"<style>{_STYLE}</style><h1>{title}</h1><p><b>{escape(report.conclusion)}</b></p><table>"]
    for name, found in report.figures.items():
        label = f'<a href="#{escape(name)}">{escape(name)}</a>' if name in report.differing else escape(name)
        parts += [f'<tr><td>{label}<td class="{found.status}">{found.status}<td>{escape(str(found))}']
    parts.append("</table>")
    for heading, items in report.lists().items():
        parts += [f"<h3>{escape(heading)}</h3><ul>", *(f"<li>{escape(item)}" for item in items), "</ul>"]
    for name in report.differing:
        found = report.figures[name]
        parts += [f'<section id="{escape(name)}"><h2>{escape(name)}</h2><p>{escape(str(found))}</p>']
        parts += ['<div class="pair">', *(_figure(side, name) for side in (report.a, report.b)), "</div>"]
        if found.worst and found.worst.point:
            parts.append(
                _image(_overlay(found.worst, report), "the curve that differs most, from both builds")
            )
        parts.append("</section>")
    return "\n".join(parts) + "\n</html>\n"


def _image(png: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{base64.b64encode(png).decode()}">'


def _figure(build: Build, name: str) -> str:
    png, caption = build.pictures.get(name), build.name
    if not png and name in build.pictures:
        png, caption = _drawn(build.data[name]), f"{build.name}, drawn now from its data"
    elif build.name == REFERENCE_NAME:  # it holds data only
        png = _drawn(build.data[name])
    picture = _image(png, f"{name} of {build.name}") if png else "<p>It has no picture of this.</p>"
    return f"<figure><figcaption>{escape(caption)}</figcaption>{picture}</figure>"


def _drawn(data: xr.Dataset) -> bytes | None:
    try:
        figure = plot(data)
    except ValueError:  # these data have no picture, or this installation lacks their figure
        return None
    figure.savefig(png := io.BytesIO(), format="png", dpi=Style().dpi)
    return png.getvalue()


def _overlay(worst: Worst, report: Report) -> bytes:
    axis = longest_axis(worst.a.value)
    others = {dim: k for dim, k in worst.point.items() if dim != axis}
    figure = Figure(figsize=(6, 3.2), layout="constrained")
    ax, x = figure.subplots(), worst.a.value[axis].values
    for curve, build, look in (worst.a, report.a, "C1o-"), (worst.b, report.b, "C0s--"):
        error = None if curve.error is None else np.nan_to_num(curve.error.isel(others).values)
        label = Path(build.name).name or build.name
        ax.errorbar(x, curve.value.isel(others), error, fmt=look, markersize=3 * (len(x) < 60), label=label)
    ax.axvline(x[worst.point[axis]], color="0.7", linewidth=0.8, zorder=0)
    ax.set(xlabel=axis, ylabel=worst.variable, title="The curve that differs most")
    for text in ax.legend().get_texts():
        text.set_parse_math(False)
    figure.savefig(png := io.BytesIO(), format="png", dpi=110)
    return png.getvalue()
