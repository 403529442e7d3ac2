"""Keep a figure's caption and parameters in its PNG, so that a report describes the picture it shows."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

KEY = "Description"  # of a text chunk in the PNG
_RST_MARKUP = re.compile(r"([\\`*_|:@])")


def caption_as_json(caption: str, parameters: Mapping[str, object]) -> str:
    """Return a figure's caption and parameters as a JSON list of two paragraphs, to store in its PNG."""
    listed = "; ".join(f"{key} = {value}" for key, value in parameters.items())
    return json.dumps([caption, f"Parameters: {listed}."])


def as_rst(picture: str | Path) -> str:
    """Return the caption and parameters stored in a PNG as reStructuredText, with all markup escaped."""
    content = Path(picture).read_bytes() if Path(picture).is_file() else b""
    chunk_opening = f"tEXt{KEY}\0".encode()
    try:
        rest_of_file = content.split(chunk_opening)[1].decode("latin-1")
        paragraphs, _ = json.JSONDecoder().raw_decode(rest_of_file)  # it stops where the JSON ends
    except (IndexError, ValueError):
        return "This picture carries no caption; build it again."
    lines = [" ".join(paragraph.split()) for paragraph in paragraphs]
    return "\n\n".join(_RST_MARKUP.sub(r"\\\1", line) for line in lines)
