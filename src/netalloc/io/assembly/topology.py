"""Read only which nodes a user's file links, without capacities or bandwidths, for use in a figure."""

import hashlib
from functools import cache
from pathlib import Path

from netalloc.io.assembly.assemble import link_ends
from netalloc.io.assembly.comments import without_comments
from netalloc.io.files import read_file
from netalloc.io.tables.columns import ENDS
from netalloc.io.tables.table import Hints, InputError
from netalloc.network import Network
from netalloc.util.outside import located


@cache
def read_planned_network(name: str, content: str) -> Network:
    """Return the network in the file `name`, and raise if the file was edited since the run was planned.

    `content` is the file's digest at that time. The network's nodes are those that the links name.
    """
    path = located(Path(name))
    if hashlib.sha256(path.read_bytes()).hexdigest() != content:
        raise InputError(f"{path} was edited during the build; run the same command again")
    try:
        links, _ = read_file(path, ENDS, Hints())
        (links,) = without_comments([], links, hash_rows=None)
        links.assumed_code_page = False  # garbled names do no harm, since they are not shown
        names = dict.fromkeys(links.names("source") + links.names("target"))
        index = {node: i for i, node in enumerate(names)}
        _, ends = link_ends(links, index, path, drop_self_loops=False, notes=[])
    except InputError as error:
        if " --" in str(error):
            error.add_note("Those flags are for `netalloc solve`, whose links.csv a figure can read.")
        raise
    if not names:
        raise InputError(f"{path} lists no link")
    return Network(ends, len(names))
