"""Check that some font has each letter of the article, since Typst silently sets a missing one as a box."""

import json
from collections.abc import Iterable

from netalloc.util.environment import notify

# Typst refuses to write an archival PDF (PDF/A) that has such a box, so writing one is the test.
PROBE = "#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.letters"


def needs_system_fonts(facts: object) -> bool:
    """Return whether `facts` hold a letter that Typst's own fonts lack, such as in an author's name.

    Raises ValueError if the system's fonts lack it too.
    """
    letters = sorted({letter for letter in json.dumps(facts, ensure_ascii=False) if not letter.isascii()})
    foreign = _letters_without_font(letters, with_system_fonts=False)  # not in Typst's own fonts
    if lacking := _letters_without_font(foreign, with_system_fonts=True):
        raise ValueError(
            f"no font has the letters {' '.join(lacking)}, which the config holds, so the article would show "
            "empty boxes. Install one that has, such as Noto, or write them in Latin letters."
        )
    if foreign:
        notify(
            f"the article takes {' '.join(foreign)} from this machine's fonts, so its bytes depend on those."
        )
    return bool(foreign)


def _letters_without_font(letters: list[str], with_system_fonts: bool) -> list[str]:
    """Return the letters that Typst finds in no font."""
    if not letters or _can_typeset(letters, with_system_fonts):
        return []
    return [letter for letter in letters if not _can_typeset(letter, with_system_fonts)]


def _can_typeset(letters: Iterable[str], with_system_fonts: bool) -> bool:
    """Return whether Typst finds a font for every one of the letters."""
    import typst  # an optional dependency

    try:
        typst.compile(
            PROBE.encode(),
            ignore_system_fonts=not with_system_fonts,
            sys_inputs={"letters": " ".join(letters)},
            pdf_standards="a-2b",
        )
    except typst.TypstError as error:
        if "displayed" not in str(error):
            raise
        return False
    return True
