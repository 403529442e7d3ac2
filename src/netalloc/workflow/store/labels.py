"""An output's label says where netalloc put it, and from which settings.

Unlike the record it lies inside the file, so it serves where there is no record: it tells a file of an
earlier release from a copy under another name. It is one word of plain text, which any format's metadata can
hold.
"""

import base64
import json
import mmap
import re
from collections.abc import Mapping
from typing import NamedTuple

_OPENING = "netalloc-label-"
_LABEL = re.compile(rf"{_OPENING}([\w=-]+)\.".encode())


class Label(NamedTuple):
    """The note inside an output that says where it was written, and from what."""

    path: str  # from the project's folder
    figure: str = ""
    settings: Mapping[str, object] = {}  # by their dotted keys
    data: str = ""  # the stamp of the figure data that a picture shows
    table: str = ""  # in release 0.5.0, the checksum of a CSV file, which cannot hold a label itself

    @property
    def text(self) -> str:
        """The label as one word of plain text, ready to go into a file."""
        packed = json.dumps(self._asdict(), separators=(",", ":")).encode()
        return f"{_OPENING}{base64.urlsafe_b64encode(packed).decode()}."


def label_in(content: bytes | mmap.mmap) -> Label | None:
    """Return the label found in a file's bytes. The user's files have none, nor have ours up to 0.4.0."""
    start = content.find(_OPENING.encode())
    found = _LABEL.match(content, start) if start >= 0 else None
    if not found:
        return None
    try:
        fields = json.loads(base64.urlsafe_b64decode(found[1]))
    except ValueError:
        return None
    return Label(**{name: fields[name] for name in Label._fields if name in fields}) if fields else None
