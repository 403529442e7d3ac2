"""Write the files of `netalloc solve` into the output folder: all of them, or none if one fails."""

import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from netalloc.io.assembly.assemble import UserNetwork
from netalloc.io.outputs.cells import Column, NumberCells, write_csv
from netalloc.io.outputs.picture import draw_picture
from netalloc.io.outputs.spreadsheet import MAX_CELL, write_workbook
from netalloc.io.tables.table import InputError, Table
from netalloc.observables import LINK_STATES
from netalloc.solvers.solution import Solution
from netalloc.storage import Variable, write_result
from netalloc.util.arrays import Array

FILES = ("nodes.csv", "links.csv", "solution.xlsx", "network.png", "solution.nc")
MAX_WORKBOOK_ROWS = 100_000


def check_destination(folder: Path, inputs: list[Path]) -> None:
    """Raise if writing to `folder` would overwrite an input, or anything that is not an earlier result."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    for target in filter(Path.exists, (folder / name for name in FILES)):
        if any(source.exists() and target.samefile(source) for source in inputs):
            raise InputError(f"{target} is an input and would be overwritten; choose another --out")
        if target.is_dir() or not (folder / "solution.nc").is_file():
            raise InputError(f"{target} exists and is not an earlier result; choose another --out")


def write_outputs(
    folder: Path,
    user: UserNetwork,
    solution: Solution,
    costliest: list[int],
    settings: Mapping[str, object],
    announce: Callable[[str], None],
) -> None:
    """Write the tables, the workbook, the netCDF file and the picture, and add any warnings to `user.notes`.

    The files are made in a temporary folder, and moved to `folder` only when all are complete.
    """
    sheets = {"nodes": _node_columns(user, solution), "links": _link_columns(user, solution)}
    # The nearest folder that exists is on the same file system, so the files can be moved by renaming.
    parent = next(path for path in [folder, *folder.absolute().parents] if path.is_dir())
    with tempfile.TemporaryDirectory(dir=parent, prefix=".netalloc-") as temporary:
        scratch = Path(temporary)
        announce("writing the tables")
        for name, columns in sheets.items():
            write_csv(scratch / f"{name}.csv", columns)
        if max(user.network.n_nodes, user.network.n_links) > MAX_WORKBOOK_ROWS:
            user.notes.append(
                f"solution.xlsx is skipped, since a table has more than {MAX_WORKBOOK_ROWS:,} rows"
            )
        else:
            write_workbook(scratch / "solution.xlsx", sheets)
            texts = (
                column.cells for columns in sheets.values() for column in columns if column.kind != "number"
            )
            if any(max(map(len, cells), default=0) > MAX_CELL for cells in texts):
                user.notes.append(
                    f"solution.xlsx cuts cells to {MAX_CELL:,} characters; the CSV files have them whole"
                )
        announce("writing solution.nc and the picture")
        _write_netcdf(scratch / "solution.nc", user, solution, settings)
        draw_picture(scratch / "network.png", user, solution, costliest)
        folder.mkdir(parents=True, exist_ok=True)
        for name in FILES:
            if (scratch / name).exists():
                (scratch / name).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)  # it belonged to an earlier, smaller result


def _number_column(heading: str, values: Array) -> Column:
    """Return an output column that holds these numbers."""
    return Column(heading, NumberCells(values), "number")


def _node_columns(user: UserNetwork, solution: Solution) -> list[Column]:
    """Return the columns of nodes.csv: the user's own, then each node's potential and shortage.

    A column net_capacity is added unless one column of the user's already holds the capacities.
    """
    nodes, capacity = user.nodes, user.numbers["capacity"]
    read = {"node": Column("", user.names, "text")}
    added = [_number_column("potential", solution.potential), _number_column("shortage", solution.shortage)]
    if "demand" in nodes.roles or "capacity" not in nodes.roles:
        added.insert(0, _number_column("net_capacity", capacity))
    else:
        read["capacity"] = _number_column("", capacity)
    return _merge_columns(nodes, read, added, ["potential", "shortage"], user.notes)


def _link_columns(user: UserNetwork, solution: Solution) -> list[Column]:
    """Return the columns of links.csv: the user's own, then each link's current, state and multiplier.

    The labels of the ends and the reverse bandwidths are added where they tell something new.
    """
    links, added = user.links, []
    read = {role: Column("", links.names(role), "text") for role in ("source", "target")}
    read |= {role: _number_column("", values) for role, values in user.numbers.items() if role in links.roles}
    if user.labels != user.names:
        for role, ends in zip(("source", "target"), user.network.links.T.tolist(), strict=True):
            added.append(Column(f"{role}_name", [user.labels[i] for i in ends], "text"))
    if "reverse_bandwidth" in user.numbers.keys() - links.roles.keys():
        added.append(_number_column("reverse_bandwidth", user.numbers["reverse_bandwidth"]))
    states = Column("state", np.array(LINK_STATES, object)[solution.state].tolist(), "text")
    added += [
        _number_column("current", solution.current),
        states,
        _number_column("multiplier", solution.multiplier),
    ]
    signature = []  # a user's own "current" and "state" must not pass for an earlier result
    if "state" in links.headings and set(links.columns[links.headings.index("state")]) <= set(LINK_STATES):
        signature = ["current", "state"]
    return _merge_columns(links, read, added, signature, user.notes)


def _merge_columns(
    table: Table, read: dict[str, Column], added: list[Column], signature: list[str], notes: list[str]
) -> list[Column]:
    """Return an input table's columns for output, followed by the `added` columns of results.

    `read` replaces the columns that netalloc parsed, by role. An input column that has the heading of a
    result gets the suffix _given. It is dropped instead if the table is itself an earlier result, which
    shows in the two headings of `signature` standing side by side.
    """
    result_headings = {column.heading for column in added}
    is_earlier_result = signature in [table.headings[k : k + 2] for k in range(len(table.headings))]
    read_by_index = {table.roles[role]: column for role, column in read.items()}
    columns = []
    for k, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True)):
        if heading in result_headings and is_earlier_result and k not in read_by_index:
            continue
        if heading in result_headings:
            notes.append(
                f"the column {heading!r} of {table.path} comes back as '{heading}_given', since its "
                "name is taken"
            )
            heading += "_given"
        if heading or any(cells):
            carried = Column("", cells, "text" if k in table.text_columns else "as given")
            columns.append(read_by_index.get(k, carried)._replace(heading=heading))
    return columns + added


def _write_netcdf(path: Path, user: UserNetwork, solution: Solution, settings: Mapping[str, object]) -> None:
    """Write solution.nc: the network, its values, its solution and the solver's settings."""

    def value_of_each_link(name: str) -> Array:
        """Return a value such as the bandwidth once for each link, also if all links share it."""
        return np.broadcast_to(user.numbers[name], user.network.n_links)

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
        "bandwidth": Variable(link, value_of_each_link("bandwidth"), "bandwidth, W"),
        "resistance": Variable(link, value_of_each_link("resistance"), "resistance, R"),
        "current": Variable(link, solution.current, "current from source to target"),
        "state": Variable(link, solution.state, "0 idle, 1 unsaturated, 2 saturated"),
        "multiplier": Variable(link, solution.multiplier, "energy saved per unit of extra bandwidth"),
    }
    if user.labels != user.names:
        variables["label"] = Variable(node, np.array(user.labels, object), "what the file calls the node")
    for name, description in (
        ("reverse_bandwidth", "bandwidth from target to source"),
        ("bias", "saving per unit of current"),
    ):
        if name in user.numbers:
            variables[name] = Variable(link, value_of_each_link(name), description)
    attrs = {name: getattr(solution, name) for name in ("energy", "error_bound", "iterations")}
    write_result(path, variables, {**settings, **attrs}, compress=False)
