"""Which column is which: by its heading, or by --column. To pass one over would solve another problem."""

import difflib
import re
import shlex
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from netalloc.user.table import InputError, Table

Chosen = Mapping[str, str]  # role → heading, from --column


class Kind(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...]  # found by their names
    on_request: tuple[str, ...] = ()


NODES = Kind(("node",), ("capacity",), ("demand", "name", "x", "y"))
LINKS = Kind(("source", "target"), ("bandwidth", "resistance", "reverse_bandwidth", "bias"))
ENDS = Kind(LINKS.required, ())  # when only the shape of a network is wanted
ROLES = [role for kind in (NODES, LINKS) for roles in kind for role in roles]
# What other programs call them.
_USUAL = {
    "node": "name id bus label nodeid vertex",
    "source": "from bus0 src u node1 start tail origin initnode fromnode frombus fbus",
    "target": "to bus1 dst v node2 end head destination termnode tonode tobus tbus",
    "capacity": "supply generation production injection balance pset",
    "demand": "demand load consumption",
    "bandwidth": "capacity cap limit snom pnom rating ratea weight maxflow linkspeedraw column3",
    "resistance": "r cost impedance",
    "reverse_bandwidth": "bandwidthreverse reverse reversecapacity backwardbandwidth",
    "name": "name label",
    "x": "x longitude lon lng long",
    "y": "y latitude lat",
}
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
            raise InputError(
                f"{place}: two columns are named {role}: {first!r} and {second!r}. Choose, as in "
                f"{flag(role, first)}"
            )
        if found:
            table.roles[role] = found[0]
            if role not in chosen:
                table.renamed[role], table.headings[found[0]] = table.headings[found[0]], role
    if kind is NODES and "demand" not in chosen and len(table.headings) == 2 and [*table.roles] == ["node"]:
        # Such a table can have been given for nothing else.
        for k in matches(table.headings, "demand", chosen):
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
            if (name in written and len(name) > 4) or difflib.get_close_matches(written, [name], cutoff=0.8):
                yield heading


def missing(table: Table, roles: list[str], chosen: Chosen, place: str) -> InputError:
    """Lists the columns found, and the flags that would mend it."""
    free = [heading for k, heading in enumerate(table.headings) if heading and k not in table.roles.values()]
    flags = []
    for role in roles:
        if role == "capacity" and not usual(table, role) and usual(table, "demand"):
            role = "demand"
        guesses = [*(table.headings[k] for k in usual(table, role)), *_near_misses(table, role)]
        flags.append(flag(role, guesses[0]) if guesses else f"--column {role}=HEADING")
    names = " and ".join(chosen.get(role) or role for role in roles)
    found = ", ".join(heading[:40] for heading in table.headings[:40] if heading)
    remedy = (
        f"If one of them is meant, add {' '.join(flags)}" if free else "It needs a header that names them"
    )
    if table.unit == "line" and not table.from_graph and {*roles} == {*LINKS.required}:
        remedy += "; if it has no header, add --first-line data"
    return InputError(f"{place}: no column named {names}; found {found}. {remedy}")


def passed_over(table: Table, kind: Kind, chosen: Chosen) -> Iterator[str]:
    """Notes on columns that look as if they should count."""
    for role in ("capacity", "demand") if kind is NODES else kind.optional:
        if role not in chosen and (role == "capacity" or role not in table.roles):
            for heading in dict.fromkeys(
                [*(table.headings[k] for k in usual(table, role)), *_near_misses(table, role)]
            ):
                yield f"the column {heading!r} of {table.path} is not used; see {flag(role, heading)}"
