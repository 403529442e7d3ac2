"""What the readers of GraphML and GEXF share: an XML parser that knows its line, and its errors."""

import codecs
from pathlib import Path
from xml.parsers import expat

from netalloc.io.tables.table import InputError


def new_parser() -> expat.XMLParserType:
    parser = expat.ParserCreate()  # namespaces are not resolved: programs write them in several ways
    parser.buffer_text = True
    return parser


def local_name(name: str) -> str:
    """Without the prefix of its namespace."""
    return name.rpartition(":")[2]


def parse(parser: expat.XMLParserType, path: Path, data: bytes | str) -> None:
    try:
        # An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark decides.
        if isinstance(data, bytes) and data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = data.decode("utf-16")
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise InputError(
            f"{path}, line {error.lineno}: not valid XML ({expat.ErrorString(error.code)})"
        ) from None
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{path}, line 1: {error}") from None
