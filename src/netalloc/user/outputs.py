"""The files that `netalloc solve` writes: all of them, or none."""

import csv
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter

from netalloc.observables import LINK_STATES
from netalloc.solvers.solution import Solution
from netalloc.storage import Variable, write_result
from netalloc.user.picture import draw_picture
from netalloc.user.table import InputError, Table, standard_name
from netalloc.user.tables import UserNetwork

FILES = ("nodes.csv", "links.csv", "solution.xlsx", "network.png", "solution.nc")
MAX_WORKBOOK_ROWS = 100_000
Columns = list[tuple[str, list[Any]]]


def check_destination(folder: Path, inputs: list[Path]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    for target in filter(Path.exists, (folder / name for name in FILES)):
        if any(source.exists() and target.samefile(source) for source in inputs):
            raise InputError(f"{target} is an input and would be overwritten; choose another --out")
        if target.is_dir() or not (folder / "solution.nc").is_file():
            raise InputError(f"{target} exists and is not an earlier result; choose another --out")


def write_outputs(folder: Path, user: UserNetwork, solution: Solution, settings: dict[str, Any]) -> None:
    source, target = ([user.names[i] for i in ends] for ends in user.network.links.T.tolist())
    read = {"node": user.names, "source": source, "target": target}
    read |= {name: values.tolist() for name, values in user.numbers.items()}
    states = [LINK_STATES[state] for state in solution.state.tolist()]
    sheets = {
        "nodes": _columns(
            user.nodes, read, ["node", "capacity"], potential=solution.potential, shortage=solution.shortage
        ),
        "links": _columns(
            user.links, read, ["source", "target", "bandwidth", "resistance"], current=solution.current
        ),
    }
    sheets["links"].append(("state", states))
    parent = next(path for path in [folder, *folder.absolute().parents] if path.is_dir())
    with tempfile.TemporaryDirectory(dir=parent, prefix=".netalloc-") as temporary:
        scratch = Path(temporary)
        for name, columns in sheets.items():
            _write_csv(scratch / f"{name}.csv", columns)
        if max(user.network.n_nodes, user.network.n_links) <= MAX_WORKBOOK_ROWS:
            _write_workbook(scratch / "solution.xlsx", sheets)
        _write_netcdf(scratch / "solution.nc", user, solution, settings)
        draw_picture(scratch / "network.png", user, solution)
        folder.mkdir(parents=True, exist_ok=True)
        for name in FILES:
            if (scratch / name).exists():
                (scratch / name).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)  # it belonged to an earlier, smaller result


def _columns(table: Table, read: dict[str, list[Any]], own: list[str], **added: Any) -> Columns:
    """The table's columns, less the results of an earlier solve, and then the new results."""
    results = {*added, "state"} if "current" in added else set(added)
    kept = [
        (name, read[name] if name in own else [row[k] for row in table.rows])
        for k, name in enumerate(table.header)
        if name and standard_name(name) not in results
    ]
    return kept + [(name, (values + 0.0).tolist()) for name, values in added.items()]


def _shielded(cell: Any) -> Any:
    """A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first."""
    risky = isinstance(cell, str) and cell[:1] in tuple("=+-@") and not re.fullmatch(r"[-+][\d.,]+", cell)
    return f"'{cell}" if risky else cell


def _write_csv(path: Path, columns: Columns) -> None:
    cells = [[_shielded(cell) for cell in (name, *values)] for name, values in columns]
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    plain = all(cell.isascii() for column in cells for cell in column if isinstance(cell, str))
    with path.open("w", newline="", encoding="utf-8" if plain else "utf-8-sig") as file:
        rows = zip(*cells, strict=True)
        csv.writer(file).writerow(next(rows))
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)


def _write_workbook(path: Path, sheets: dict[str, Columns]) -> None:
    """CSV cannot tell a spreadsheet that 007 is text; a workbook can."""
    try:
        with xlsxwriter.Workbook(path, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
            for title, columns in sheets.items():
                sheet = book.add_worksheet(title)
                for k, (name, values) in enumerate(columns):
                    for row, cell in enumerate([name, *values]):
                        if isinstance(cell, str) or cell == np.inf:
                            sheet.write_string(row, k, str(cell))
                        else:
                            sheet.write_number(row, k, cell)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise OSError(str(error)) from None


def _write_netcdf(path: Path, user: UserNetwork, solution: Solution, settings: dict[str, Any]) -> None:
    def per_link(name: str) -> Any:
        return np.broadcast_to(settings[name], user.network.n_links)

    node, link = ("node",), ("link",)
    variables = {
        "node": Variable(node, np.array(user.names, object), "name of the node"),
        "capacity": Variable(node, user.numbers["capacity"], "supply if positive, demand if negative"),
        "potential": Variable(node, solution.potential, "potential, mu"),
        "shortage": Variable(node, solution.shortage, "demand left unmet"),
        "source": Variable(
            link, user.network.links[:, 0], "index of the node that a positive current leaves"
        ),
        "target": Variable(
            link, user.network.links[:, 1], "index of the node that a positive current enters"
        ),
        "bandwidth": Variable(link, per_link("bandwidth"), "bandwidth, W"),
        "resistance": Variable(link, per_link("resistance"), "resistance, R"),
        "current": Variable(link, solution.current, "current from source to target"),
        "state": Variable(link, solution.state, "0 idle, 1 unsaturated, 2 saturated"),
        "multiplier": Variable(link, solution.multiplier, "energy saved per unit of extra bandwidth"),
    }
    attrs = {name: settings[name] for name in ("method", "friction", "anharmonicity")}
    attrs |= {name: getattr(solution, name) for name in ("energy", "error_bound", "iterations")}
    write_result(path, variables, attrs)
