"""Parse XML for the readers of GraphML and GEXF, with errors that give the line."""

import codecs
from pathlib import Path
from xml.parsers import expat

from netalloc.io.tables.table import InputError


def new_xml_parser() -> expat.XMLParserType:
    """Return an expat parser that hands over text in few pieces, and leaves namespaces unresolved."""
    parser = expat.ParserCreate()  # programs write the same namespace in several ways
    parser.buffer_text = True
    return parser


def local_name(name: str) -> str:
    """Return an XML tag's name without the prefix of its namespace."""
    return name.rpartition(":")[2]


def parse_xml(parser: expat.XMLParserType, path: Path, data: bytes | str) -> None:
    """Run the parser over a whole file, and turn invalid XML or a bad encoding into an `InputError`."""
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
