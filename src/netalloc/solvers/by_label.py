"""Put values that are given by label, or as a graph's attribute, in the order of the nodes or links."""

import warnings
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from netalloc.network import Network

if TYPE_CHECKING:
    import networkx as nx

Values: TypeAlias = "ArrayLike | Mapping[Any, float] | str"  # a pandas Series is array-like


def _as_dict(values: object) -> dict[Hashable, float] | None:
    """Return a mapping, a pandas Series or a 1-D DataArray as a dict by label, and anything else as None."""
    if isinstance(values, Mapping):
        return dict(values)
    series: Any = (
        values.to_series() if hasattr(values, "to_series") and getattr(values, "ndim", 0) == 1 else values
    )
    if not (hasattr(series, "items") and hasattr(series, "iloc") and series.ndim == 1):
        return None
    return dict(series.items())


def _read_attribute(graph: "nx.Graph | None", kind: str, attribute: str, name: str) -> ArrayLike:
    """Return a networkx attribute's value on every node or edge, as `kind` says, or raise ValueError.

    Text such as "0.5" that names no attribute is read as a number. `name` is the argument, for messages.
    """
    rows: list[Any] = []
    if graph is not None:
        default = graph.graph.get(f"{kind}_default", {}).get(attribute)  # as read from GraphML
        rows = list((graph.nodes if kind == "node" else graph.edges)(data=attribute, default=default))
    if all(row[-1] is None for row in rows):
        with suppress(ValueError):
            return float(attribute)
    if graph is None:
        raise ValueError(
            f"{name} must hold real numbers; {attribute!r} could name an attribute of a networkx graph only"
        )
    for *place, value in rows:
        if value is None:
            raise ValueError(
                f"{name}: the {kind} {' – '.join(map(repr, place))} has no attribute {attribute!r}"
            )
    return [row[-1] for row in rows]


def in_node_order(values: Values, name: str, network: Network, graph: "nx.Graph | None") -> Any:
    """Return values given by node label or as an attribute's name in the order of the network's nodes.

    Numbers and plain arrays are returned as they are. `name` is the argument, for messages.
    """
    if isinstance(values, str):
        return _read_attribute(graph, "node", values, name)
    if (given := _as_dict(values)) is None:
        return values
    missing = [label for label in network.labels if label not in given]
    if not missing and len(given) == len(values) == network.n_nodes:  # type: ignore[arg-type]
        return [given[label] for label in network.labels]
    if not isinstance(values, Mapping):
        # An index that only counts rows, or a network without names, leaves the order as it is.
        if isinstance(network.labels, range) or list(given) == list(range(len(given))):
            return values
        if len(missing) == network.n_nodes:
            warnings.warn(
                f"the index of {name} names no node, so its values are taken in order", stacklevel=3
            )
            return values
    if missing:
        raise ValueError(f"{name} has no value for the node {missing[0]!r}")
    unknown = given.keys() - set(network.labels)
    if unknown:
        raise ValueError(f"{name} names {unknown.pop()!r}, which is no node")
    raise ValueError(f"{name} names a node twice")


def in_link_order(
    values: Values, name: str, network: Network, graph: "nx.Graph | None", reversal: float | None
) -> Any:
    """Return values given by (source, target) or as an attribute's name in the order of the network's links.

    A value under (target, source) is multiplied by `reversal`, or refused if that is None. Numbers and plain
    arrays are returned as they are. `name` is the argument, for messages.
    """
    if isinstance(values, str):
        return _read_attribute(graph, "edge", values, name)
    given = _as_dict(values)
    if given is None or not (isinstance(values, Mapping) or all(isinstance(key, tuple) for key in given)):
        return values
    keys: list[tuple[Hashable, ...]] = [
        (network.labels[i], network.labels[j]) for i, j in network.links.tolist()
    ]
    if len(given) < len(values):  # type: ignore[arg-type]
        if list(values.keys()) == keys:  # type: ignore[union-attr]
            return values
        raise ValueError(
            f"{name} names a link twice; give parallel links in the network's order, or with their keys"
        )
    if (
        graph is not None
        and graph.is_multigraph()
        and any(isinstance(k, tuple) and len(k) == 3 for k in given)
    ):
        keys = list(graph.edges(keys=True))
    ordered, used = [], set()
    for key in keys:
        reverse = (key[1], key[0], *key[2:])
        if key in given:
            ordered.append(given[key])
            used.add(key)
        elif reverse in given and reversal is not None and not network.directed:
            ordered.append(given[reverse] * reversal)
            used.add(reverse)
        else:
            raise ValueError(f"{name} has no value for the link {key!r}")
    for extra in given.keys() - used:
        # A symmetric table may list both orders, if they agree.
        twin = (extra[1], extra[0], *extra[2:]) if isinstance(extra, tuple) and len(extra) > 1 else None
        if twin not in used or reversal is None or given[extra] * reversal != given[twin]:
            raise ValueError(
                f"{name} names {extra!r}, which is no link, or one that has another value already"
            )
    return ordered
