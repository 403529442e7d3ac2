"""The parts of the page, as marimo's elements. What a user or a config supplies is shown as plain text."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from typing import cast

import marimo as mo

from netalloc.config.values import flat, written
from netalloc.explore.controls import Control, slider_steps, slider_values
from netalloc.explore.project import Edit

OnChange = Callable[[str, str], None]  # takes a key and its new text
RED, IN_A_ROW = "color: #b00020", "display: flex; gap: .7em"


def text(content: str, style: str = "", tag: str = "div") -> mo.Html:
    return mo.Html(f'<{tag} style="{style}">{escape(content)}</{tag}>')


def scenario(lines: str) -> mo.Html:
    if not lines:
        return text("Change a value on the left. Press Enter after typing.")
    # marimo strips the spaces that begin a line of HTML, so each break is written as an entity.
    listing = f'<pre id="scenario" style="font-size: .9em">{escape(lines).replace(chr(10), "&#10;")}</pre>'
    return mo.Html(f"<div>To keep this figure, paste these lines at the end of config.yaml:</div>{listing}")


def fields(controls: list[Control], typed: Mapping[str, str], change: OnChange) -> mo.ui.dictionary:
    """A line of text for each key, written as in the config, or a choice among its words."""

    def field(control: Control) -> mo.ui.text | mo.ui.dropdown:
        value = typed.get(control.key, written(control.value))

        def changed(new: str) -> None:
            change(control.key, new)

        if control.choices:
            return mo.ui.dropdown(control.choices, value, allow_select_none=False, on_change=changed)
        return mo.ui.text(value, full_width=True, on_change=changed)

    return mo.ui.dictionary({control.key: field(control) for control in controls})


def sliders(controls: list[Control], edit: Edit, change: OnChange) -> mo.ui.dictionary:
    """One for each real number of the physical keys. They are made anew when a value is typed."""
    values = flat(edit.config.model_dump()) if edit.config else {}

    def of(control: Control) -> mo.ui.array:
        value = values.get(control.key, control.value)
        numbers = list(slider_values(value))

        def slider(k: int) -> mo.ui.slider:
            def moved(new: float | None) -> None:
                numbers[k] = float(new or 0)
                change(control.key, written(numbers if isinstance(value, list) else numbers[0]))

            steps = slider_steps(control, numbers[k])
            return mo.ui.slider(
                steps=steps, value=numbers[k], debounce=True, full_width=True, on_change=moved
            )

        return mo.ui.array([slider(k) for k in range(len(numbers))])

    return mo.ui.dictionary({control.key: of(control) for control in controls if control.is_physical})


def panel(controls: list[Control], edit: Edit, typed_in: mo.ui.dictionary, slid: mo.ui.dictionary) -> mo.Html:
    """The physical keys, and below them the others."""

    def row(control: Control) -> mo.Html:
        symbol = mo.md(f"${control.symbol}$").text if control.symbol else ""
        shipped = text(f"default: {control.shipped}" if control.shipped else "", "opacity: .65", "small")
        parts: list[mo.Html] = [typed_in[control.key]]
        if control.is_physical:
            parts += cast(mo.ui.array, slid[control.key]).elements
        if control.key in edit.problems:
            parts.append(text(edit.problems[control.key], RED))
        heading = f'<div style="{IN_A_ROW}; align-items: baseline">{symbol}{escape(control.name)}</div>'
        body = mo.vstack(parts, gap=0.3).text
        return mo.Html(f'<div id="{escape(control.key)}">{heading}{body}{shipped.text}</div>')

    physical = [row(control) for control in controls if control.is_physical]
    others = [row(control) for control in controls if not control.is_physical]
    return mo.vstack([*physical, text("Samples, costs and seed", "font-weight: bold"), *others], gap=0.7)


def side_by_side(left: tuple[str, bytes | None], right: tuple[str, bytes | None]) -> mo.Html:
    """Two pictures, each under its heading."""

    def column(name: str, heading: str, png: bytes | None) -> str:
        image = f'<img alt="{name}" src="data:image/png;base64,{b64encode(png).decode()}">' if png else ""
        return f'<div style="flex: 1 1 24em"><div id="{name}"><b>{escape(heading)}</b></div>{image}</div>'

    columns = column("draft", *left) + column("baseline", *right)
    return mo.Html(f'<div style="{IN_A_ROW}; flex-wrap: wrap">{columns}</div>')
