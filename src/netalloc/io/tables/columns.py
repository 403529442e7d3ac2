"""Which column is which: by its heading, or by --column. To pass one over would solve another problem."""

import re
import shlex
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from netalloc.io.tables.table import InputError, Table
from netalloc.util.text import closest_match

Chosen = Mapping[str, str]  # role → heading, from --column


class Kind(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...]  # found by their names
    on_request: tuple[str, ...] = ()


NODES = Kind(("node",), ("capacity",), ("demand", "name", "x", "y"))
LINKS = Kind(("source", "target"), ("bandwidth", "resistance", "reverse_bandwidth", "bias"))
ENDS = Kind(LINKS.required, ())  # when only the shape of a network is wanted
ROLES = [role for kind in (NODES, LINKS) for roles in kind for role in roles]
# What other programs call them. The ends of a link go in pairs, since bus1 may be either.
_USUAL_ENDS = [
    *(
        ("from", "to"),
        ("src", "dst"),
        ("u", "v"),
        ("start", "end"),
        ("tail", "head"),
        ("origin", "destination"),
    ),
    *(("bus0", "bus1"), ("bus1", "bus2"), ("node0", "node1"), ("node1", "node2"), ("initnode", "termnode")),
    *(("fromnode", "tonode"), ("frombus", "tobus"), ("fbus", "tbus")),
]
_USUAL = {
    "node": "name id bus label nodeid vertex",
    "source": " ".join(source for source, _ in _USUAL_ENDS),
    "target": " ".join(target for _, target in _USUAL_ENDS),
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
    """Without case, spaces or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", heading.casefold())


def flag(role: str, heading: str) -> str:
    return f"--column {shlex.quote(f'{role}={heading}')}"


def matches(headings: list[str], role: str, chosen: Chosen) -> list[int]:
    """A table that lacks the chosen heading may still have the role's own."""
    wanted = chosen.get(role)
    if wanted == "":
        return []
    if wanted in headings:
        return [k for k, heading in enumerate(headings) if heading == wanted]
    for names in [{standard_name(wanted), f"column{wanted}"}] if wanted else [], [{standard_name(role)}]:
        for name in names:
            if found := [k for k, heading in enumerate(headings) if standard_name(heading) in name - {""}]:
                return found
    return []


def usual_names(headings: list[str], role: str) -> list[int]:
    """The columns that other programs would give this role, the likeliest first."""
    names = [standard_name(heading) for heading in headings]
    return [k for wanted in _USUAL.get(role, "").split() for k, name in enumerate(names) if name == wanted]


def names_an_amount(heading: str, role: str) -> bool:
    """Whether it holds a word for a supply, or for a demand, as in "Peak loads (MW)"."""
    known = {role, *_USUAL[role].split()}
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()
    words = {re.sub("ies$", "y", word).removesuffix("s") for word in re.findall(r"[^\W\d_]+", spaced)}
    return bool(words & known or closest_match(standard_name(heading), [role], likeness=0.8))


def usual(table: Table, role: str) -> list[int]:
    """Those of them that have no role."""
    return [k for k in usual_names(table.headings, role) if k not in table.roles.values()]


def assign_roles(table: Table, kind: Kind, chosen: Chosen, place: str) -> None:
    """Headings that were not chosen become the role's own name."""
    for role in sorted((role for roles in kind for role in roles), key=lambda role: role not in chosen):
        if role in table.roles or (role in kind.on_request and role not in chosen):
            continue
        found = [
            k
            for k in matches(table.headings, role, chosen)
            if role in chosen or k not in table.roles.values()
        ]
        if len(found) > 1:
            first, second = (table.headings[k] for k in found[:2])
            is_choice = chosen.get(role) not in (first, second) and first != second
            remedy = f"Choose, as in {flag(role, first)}" if is_choice else "Rename one of them"
            raise InputError(f"{place}: two columns are named {role}: {first!r} and {second!r}. {remedy}")
        if found:
            table.roles[role] = found[0]
            if role not in chosen:
                table.renamed[role], table.headings[found[0]] = table.headings[found[0]], role
    # Beside a capacity, or in a graph file, a demand may be counted in the supplies already.
    is_sole_amount = "capacity" not in table.roles and (not table.from_graph or len(table.headings) == 2)
    if kind is NODES and "demand" not in chosen and is_sole_amount:
        for k in matches(table.headings, "demand", chosen)[:1]:
            table.roles["demand"] = k
    for role in kind.optional:
        if role in _MISSPELLING_IS_AN_ERROR and role not in chosen:
            for heading in _near_misses(table, role):
                choices = f"Say so with {flag(role, heading)}, or deny it with --column {role}="
                raise InputError(f"{place}: is the column {heading!r} the {role}? {choices}")


def _near_misses(table: Table, role: str) -> Iterator[str]:
    name = standard_name(role)
    for k, heading in enumerate(table.headings):
        if role not in table.roles and k not in table.roles.values():
            written = standard_name(heading)
            if (name in written and len(name) > 4) or closest_match(written, [name], likeness=0.8):
                yield heading


def _likely_ends(table: Table) -> dict[str, str]:
    """The headings for source and target, if exactly one pair of them goes together."""
    headings = {standard_name(heading): heading for heading in table.headings}
    pairs = [*_USUAL_ENDS, ("source", "target")]
    for name in headings:  # such as source_id and target_id
        pairs += [(name, name.replace(a, b)) for a, b in [("source", "target"), ("from", "to")] if a in name]
    found = [pair for pair in dict.fromkeys(pairs) if {*pair} <= headings.keys()]
    if ("bus0", "bus1") in found:  # a bus2 is then a third port
        found = [pair for pair in found if pair != ("bus1", "bus2")]
    if len(found) != 1:
        return {}
    return {role: headings[name] for role, name in zip(LINKS.required, found[0], strict=True)}


def _likely(table: Table, role: str) -> list[str]:
    """The headings that could well be meant for this role."""
    if role in LINKS.required:
        ends = _likely_ends(table)
        return [ends[role]] if ends else []
    headings = dict.fromkeys([*(table.headings[k] for k in usual(table, role)), *_near_misses(table, role)])
    if role == "node":
        return [*dict.fromkeys([*headings, *_naming_each_row(table)])] if headings else []
    if not table.columns:  # whose rows have not been read yet
        return list(headings)
    return [heading for heading in headings if holds_numbers(table.columns[table.headings.index(heading)])]


def _naming_each_row(table: Table) -> Iterator[str]:
    """The columns that could be the names which the links use, whatever their headings."""
    for heading, cells in zip(table.headings, table.columns, strict=False):
        is_place = any(usual_names([heading], role) for role in "xy")
        is_amount = any(names_an_amount(heading, role) for role in AMOUNTS)
        are_names = all(0 < len(cell) < 30 and not re.fullmatch(r"-?\d*[.,]\d+", cell) for cell in cells)
        if are_names and len({*cells}) == len(cells) and not (is_place or is_amount):
            yield heading


def holds_numbers(cells: list[str]) -> bool:
    filled = [cell for cell in cells[:1000] if cell]
    return bool(filled) and all(
        re.fullmatch(r"(?i)[-+−]?([\d.,' ]+(e[-+]?\d+)?|inf\w*|nan)", cell) for cell in filled
    )


def missing(table: Table, roles: list[str], chosen: Chosen, place: str) -> InputError:
    """Lists the columns found, and the flags that would mend it. They name a column if only one is likely."""
    free = [heading for k, heading in enumerate(table.headings) if heading and k not in table.roles.values()]
    advised = list(roles)
    # Supplies without their demands would be another network.
    if roles == ["capacity"] and _likely(table, "demand"):
        advised = ["capacity", "demand"] if _likely(table, "capacity") else ["demand"]
    guesses = {role: _likely(table, role) for role in advised}
    # A role has one flag, which may have been given for another table.
    flags = [
        flag(role, likely[0] if len(likely) == 1 else "HEADING")
        for role, likely in guesses.items()
        if role not in chosen
    ]
    names = " and ".join(chosen.get(role) or role for role in roles)
    found = ", ".join(heading[:40] for heading in table.headings[:40] if heading)
    remedy = f"If one of them is meant, add {' '.join(flags)}" if flags else "Mend the flag, or the heading"
    remedy = remedy if free else "It needs a header that names them"
    if table.unit == "line" and not (table.from_graph or table.by_place) and {*roles} == {*LINKS.required}:
        remedy += "; if it has no header, add --first-line data"
    return InputError(f"{place}: no column named {names}; found {found}. {remedy}")


def passed_over(links: Table, chosen: Chosen) -> Iterator[str]:
    """Notes on columns of the links that look as if they should count."""
    for role in LINKS.optional:
        if role not in chosen and role not in links.roles:
            for heading in _likely(links, role):
                yield f"the column {heading!r} of {links.path} is not used; see {flag(role, heading)}"


def refuse_overriding(tables: list[Table], chosen: Chosen) -> None:
    """A flag that one table needs must not set aside a column that another has under the role's own name."""
    for role, heading in chosen.items():
        takers = [
            table
            for table in tables
            if role in table.roles and table.roles[role] not in matches(table.headings, role, {})
        ]
        torn = [table for table in takers if matches(table.headings, role, {})]
        if torn and len(torn) < len(takers):
            own = torn[0].headings[matches(torn[0].headings, role, {})[0]]
            raise InputError(
                f"{torn[0].name} has both {heading!r} and {own!r}, and the choice of {heading!r} may be "
                f"meant for another table only. Rename the one that is not its {role}"
            )
