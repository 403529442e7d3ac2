"""Give each column of a table its role, such as source or capacity, by its heading or by --column.

To overlook a column would be to solve another problem, so a doubtful heading gets an error or a note.
"""

import re
import shlex
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from netalloc.io.tables.table import InputError, Table
from netalloc.util.text import closest_match

Chosen = Mapping[str, str]  # role → heading, from --column; "" says that no column has the role


class TableKind(NamedTuple):
    """The roles that the columns of a node table, or of a link table, must or may have."""

    required: tuple[str, ...]
    optional: tuple[str, ...]  # found by their headings
    on_request: tuple[str, ...] = ()  # assigned when --column asks for them

    @property
    def all_roles(self) -> tuple[str, ...]:
        return self.required + self.optional + self.on_request


NODES = TableKind(("node",), ("capacity",), ("demand", "name", "x", "y"))
LINKS = TableKind(("source", "target"), ("bandwidth", "resistance", "reverse_bandwidth", "bias"))
ENDS = TableKind(LINKS.required, ())  # when only the shape of a network is wanted
ROLES = [*NODES.all_roles, *LINKS.all_roles]
# What other programs call the roles. The ends of a link go in pairs, since bus1 may be either end.
_SYNONYMS_OF_ENDS = [
    ("from", "to"),
    ("src", "dst"),
    ("u", "v"),
    ("start", "end"),
    ("tail", "head"),
    ("origin", "destination"),
    ("bus0", "bus1"),
    ("bus1", "bus2"),
    ("node0", "node1"),
    ("node1", "node2"),
    ("initnode", "termnode"),
    ("fromnode", "tonode"),
    ("frombus", "tobus"),
    ("fbus", "tbus"),
]
_SYNONYMS = {
    "node": "name id bus label nodeid vertex",
    "source": " ".join(source for source, _ in _SYNONYMS_OF_ENDS),
    "target": " ".join(target for _, target in _SYNONYMS_OF_ENDS),
    "capacity": "supply generation production injection balance",
    "demand": "demand load consumption",
    "bandwidth": "capacity cap limit snom pnom rating ratea weight maxflow linkspeedraw column3",
    "resistance": "r cost impedance",
    "reverse_bandwidth": "bandwidthreverse reverse reversecapacity backwardbandwidth",
    "name": "name label",
    "x": "x longitude lon lng long",
    "y": "y latitude lat",
}
AMOUNTS = {"capacity": "supply", "demand": "demand"}  # the roles that make up a capacity, and what each is
_MISSPELLING_IS_AN_ERROR = "capacity", "bandwidth", "resistance"


def standard_name(heading: str) -> str:
    """Return a heading in the form that is compared: lower-case letters and digits, and no bracketed unit."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", heading.casefold())


def column_flag(role: str, heading: str) -> str:
    """Return the flag `--column ROLE=HEADING`, quoted so that the user can paste it into a shell."""
    return f"--column {shlex.quote(f'{role}={heading}')}"


def matching_columns(headings: list[str], role: str, chosen: Chosen) -> list[int]:
    """Return the indices of the columns that --column chose for a role, or else of those named after it.

    A table that lacks the chosen heading may thus still match by the role's own name.
    """

    def columns_named(*names: str) -> list[int]:
        """Return the indices of the columns whose standardised heading is one of `names`."""
        accepted = set(names) - {""}
        return [k for k, heading in enumerate(headings) if standard_name(heading) in accepted]

    wanted = chosen.get(role)
    if wanted == "":
        return []
    if wanted in headings:
        return [k for k, heading in enumerate(headings) if heading == wanted]
    # In a table without a header, --column bandwidth=3 means the heading "column 3".
    if wanted and (columns := columns_named(standard_name(wanted), f"column{wanted}")):
        return columns
    return columns_named(standard_name(role))


def columns_by_synonym(headings: list[str], role: str) -> list[int]:
    """Return the indices of the columns headed by another program's word for a role, the likeliest first."""
    names = [standard_name(heading) for heading in headings]
    synonyms = _SYNONYMS.get(role, "").split()
    return [k for synonym in synonyms for k, name in enumerate(names) if name == synonym]


def names_an_amount(heading: str, role: str) -> bool:
    """Return whether a heading holds a word for a supply or a demand, as "Peak loads (MW)" does.

    `role` says which is sought: "capacity" for a supply, or "demand".
    """
    known = {role, *_SYNONYMS[role].split()}
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()  # splits PeakLoads
    words = {re.sub("ies$", "y", word).removesuffix("s") for word in re.findall(r"[^\W\d_]+", spaced)}
    return bool(words & known or closest_match(standard_name(heading), [role], likeness=0.8))


def free_columns_by_synonym(table: Table, role: str) -> list[int]:
    """Return the indices of the columns that have no role yet, and are headed by a synonym of `role`."""
    return [k for k in columns_by_synonym(table.headings, role) if k not in table.roles.values()]


def assign_roles(table: Table, kind: TableKind, chosen: Chosen, place: str) -> None:
    """Fill `table.roles` from the headings and --column, and refuse an ambiguous or misspelt heading.

    A column that was found without --column is renamed to its role. Error messages start with `place`.
    """
    chosen_first = sorted(kind.all_roles, key=lambda role: role not in chosen)
    for role in chosen_first:
        if role in table.roles or (role in kind.on_request and role not in chosen):
            continue
        columns = matching_columns(table.headings, role, chosen)
        if role not in chosen:
            columns = [k for k in columns if k not in table.roles.values()]
        if len(columns) > 1:
            first, second = (table.headings[k] for k in columns[:2])
            can_choose = chosen.get(role) not in (first, second) and first != second
            remedy = f"Choose, as in {column_flag(role, first)}" if can_choose else "Rename one of them"
            raise InputError(f"{place}: two columns are named {role}: {first!r} and {second!r}. {remedy}")
        if columns:
            k = columns[0]
            table.roles[role] = k
            if role not in chosen:
                table.original_headings[role] = table.headings[k]
                table.headings[k] = role
    # Beside a capacity, or in a graph file, a demand may be counted in the supplies already.
    is_sole_amount = "capacity" not in table.roles and (not table.from_graph or len(table.headings) == 2)
    if kind is NODES and "demand" not in chosen and is_sole_amount:
        demand_columns = matching_columns(table.headings, "demand", chosen)
        if demand_columns:
            table.roles["demand"] = demand_columns[0]
    for role in kind.optional:
        if role in _MISSPELLING_IS_AN_ERROR and role not in chosen:
            heading = next(_similar_headings(table, role), None)
            if heading is not None:
                choices = f"Say so with {column_flag(role, heading)}, or deny it with --column {role}="
                raise InputError(f"{place}: is the column {heading!r} the {role}? {choices}")


def _similar_headings(table: Table, role: str) -> Iterator[str]:
    """Yield the unused headings that contain a role's name or misspell it, unless the role has a column."""
    name = standard_name(role)
    for k, heading in enumerate(table.headings):
        if role not in table.roles and k not in table.roles.values():
            written = standard_name(heading)
            if (name in written and len(name) > 4) or closest_match(written, [name], likeness=0.8):
                yield heading


def _likely_end_headings(table: Table) -> dict[str, str]:
    """Return the headings that probably mean source and target, by role, or {} unless just one pair fits."""
    headings = {standard_name(heading): heading for heading in table.headings}
    pairs = [*_SYNONYMS_OF_ENDS, ("source", "target")]
    for name in headings:  # pairs such as source_id and target_id
        for start, end in ("source", "target"), ("from", "to"):
            if start in name:
                pairs.append((name, name.replace(start, end)))
    present = [pair for pair in dict.fromkeys(pairs) if set(pair) <= headings.keys()]
    if ("bus0", "bus1") in present:  # a bus2 is then a third port
        present = [pair for pair in present if pair != ("bus1", "bus2")]
    if len(present) != 1:
        return {}
    source, target = present[0]
    return {"source": headings[source], "target": headings[target]}


def _likely_headings(table: Table, role: str) -> list[str]:
    """Return the headings of the columns that the user may have meant for a role, to suggest in a message."""
    if role in LINKS.required:
        ends = _likely_end_headings(table)
        return [ends[role]] if ends else []
    synonyms = [table.headings[k] for k in free_columns_by_synonym(table, role)]
    headings = list(dict.fromkeys([*synonyms, *_similar_headings(table, role)]))
    if role == "node" or not table.columns:  # without columns, the rows have not been read yet
        return headings
    return [heading for heading in headings if holds_numbers(table.columns[table.headings.index(heading)])]


def holds_numbers(cells: list[str]) -> bool:
    """Return whether a column looks numeric, judged by the filled cells among its first thousand."""
    filled = [cell for cell in cells[:1000] if cell]
    return bool(filled) and all(
        re.fullmatch(r"(?i)[-+−]?([\d.,' ]+(e[-+]?\d+)?|inf\w*|nan)", cell) for cell in filled
    )


class MissingColumnsError(InputError):
    """The error for a table that lacks a column, which keeps its advice so that this can be tried out."""

    def __init__(self, finding: str, remedy: str, advice: Chosen) -> None:
        super().__init__(finding, remedy, advice)
        self.finding = finding
        self.remedy = remedy
        self.advice = advice  # the columns that the remedy names

    def __str__(self) -> str:
        return f"{self.finding}. {self.remedy}"


def missing_columns_error(table: Table, roles: list[str], chosen: Chosen, place: str) -> MissingColumnsError:
    """Return the error for a table with no column for these roles, listing its headings and a remedy.

    The flags that it suggests name a column only if just one is likely.
    """
    advised = list(roles)
    # Supplies without their demands would be another network.
    if roles == ["capacity"] and _likely_headings(table, "demand"):
        advised = ["capacity", "demand"] if _likely_headings(table, "capacity") else ["demand"]
    flags, advice = [], {}
    for role in advised:
        if role in chosen:  # a role has one flag, which may have been given for another table
            continue
        likely = _likely_headings(table, role)
        if len(likely) == 1:
            advice[role] = likely[0]
        flags.append(column_flag(role, advice.get(role, "HEADING")))

    if not any(heading and k not in table.roles.values() for k, heading in enumerate(table.headings)):
        remedy = "It needs a header that names them"
    elif flags:
        remedy = f"If one of them is meant, add {' '.join(flags)}"
    else:
        remedy = "Mend the flag, or the heading"
    is_text_with_header = table.unit == "line" and not (table.from_graph or table.headerless)
    if is_text_with_header and set(roles) == set(LINKS.required):
        remedy += "; if it has no header, add --first-line data"
        if not advice:
            remedy += ", or --first-line header if that line is a title"
    names = " and ".join(chosen.get(role) or role for role in roles)
    present = ", ".join(heading[:40] for heading in table.headings[:40] if heading)
    return MissingColumnsError(f"{place}: no column named {names}; found {present}", remedy, advice)


def notes_on_unused_link_columns(links: Table, chosen: Chosen) -> Iterator[str]:
    """Yield a note on each unused column of the links that looks like a bandwidth, resistance or bias."""
    for role in LINKS.optional:
        if role not in chosen and role not in links.roles:
            for heading in _likely_headings(links, role):
                yield f"the column {heading!r} of {links.path} is not used; see {column_flag(role, heading)}"
