"""Decode the bytes of a user's file, and help to word messages."""

import codecs
import difflib
from collections.abc import Iterable, Sequence

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(data: bytes) -> str | None:
    """Return the Unicode encoding that a file's first bytes reveal, or None if they reveal none.

    The signs are a byte-order mark, or the many zeros that plain text has in UTF-16.
    """
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    head = data[:400]
    if not marked and head.count(0) * 4 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return marked


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """Decode a file's bytes, and return the text and whether its encoding had to be assumed.

    An encoding that the bytes reveal wins over `encoding`. With neither, what is not UTF-8 is assumed to be
    cp1252, since a code page leaves no mark in the file.
    """
    marked = marked_encoding(data)
    try:
        return data.decode(marked or encoding or "utf-8"), False
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise ValueError(f"byte {error.start} is not valid {marked or encoding}") from None
    return data.decode("cp1252", errors="replace"), True


def listed_in_words(items: Sequence[str], joined_by: str = "and") -> str:
    """Join items as a sentence lists them: "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} {joined_by} {last}" if others else last


def closest_match(word: str, candidates: Iterable[str], likeness: float = 0.6) -> str | None:
    """Return the candidate that `word` is most likely a misspelling of, or None if none is alike enough.

    `likeness` runs from 0, which accepts any candidate, to 1, which accepts only the word itself.
    """
    matches = difflib.get_close_matches(word, candidates, n=1, cutoff=likeness)
    return matches[0] if matches else None


def plural(noun: str, count: int) -> str:
    """Return the noun with an s added, unless `count` is 1."""
    return noun if count == 1 else f"{noun}s"
