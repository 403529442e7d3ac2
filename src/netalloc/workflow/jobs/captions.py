"""A picture carries its own caption and parameters, so that a report describes what it shows."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

KEY = "Description"  # of a text chunk in the PNG


def described(caption: str, parameters: Mapping[str, object]) -> str:
    listed = "; ".join(f"{key} = {value}" for key, value in parameters.items())
    return json.dumps([caption, f"Parameters: {listed}."])


def as_rst(picture: str | Path) -> str:
    """The stored paragraphs, escaped so that none of their signs is markup."""
    content = Path(picture).read_bytes() if Path(picture).is_file() else b""
    mark = f"tEXt{KEY}\0".encode()
    try:
        paragraphs = json.JSONDecoder().raw_decode(content.split(mark)[1].decode("latin-1"))[0]
    except (IndexError, ValueError):
        return "This picture carries no caption; build it again."
    return "\n\n".join(re.sub(r"([\\`*_|:@])", r"\\\1", " ".join(text.split())) for text in paragraphs)
