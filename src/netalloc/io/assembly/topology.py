"""The shape of a user's network alone, for a figure."""

import hashlib
from functools import cache
from pathlib import Path

from netalloc.io.assembly.assemble import ends_of
from netalloc.io.assembly.comments import without_comments
from netalloc.io.files import read_file
from netalloc.io.tables.columns import ENDS
from netalloc.io.tables.table import Hints, InputError
from netalloc.network import Network


@cache
def read_unchanged(name: str, content: str) -> Network:
    """The links of a table or a graph file, whose digest was `content` when the run was planned.

    Its nodes are those that the links name.
    """
    path = Path(name)
    if hashlib.sha256(path.read_bytes()).hexdigest() != content:
        raise InputError(f"{path} was edited during the build; run the same command again")
    try:
        links = without_comments([], read_file(path, ENDS, Hints())[0], None)[0]
        links.assumed_code_page = False  # the names are not shown
        names = dict.fromkeys(links.names("source") + links.names("target"))
        ends = ends_of(links, {name: i for i, name in enumerate(names)}, path, False, [])[1]
    except InputError as error:
        if " --" in str(error):
            error.add_note("Those flags are for `netalloc solve`, whose links.csv a figure can read.")
        raise
    if not names:
        raise InputError(f"{path} lists no link")
    return Network(ends, len(names))
