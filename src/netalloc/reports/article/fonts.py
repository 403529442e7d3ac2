"""Typst sets a letter that its fonts lack as an empty box, and says nothing."""

import json
from collections.abc import Iterable

from netalloc.util.environment import notify

# An archival PDF may have no such box, so making one is the test.
PROBE = "#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.letters"


def needs_system_fonts(facts: object) -> bool:
    """For a letter of the user's, such as in an author's name. Raises ValueError if those lack it too."""
    letters = sorted({letter for letter in json.dumps(facts, ensure_ascii=False) if not letter.isascii()})
    foreign = _lacking(letters, with_system_fonts=False)
    if lacking := _lacking(foreign, with_system_fonts=True):
        raise ValueError(
            f"no font has the letters {' '.join(lacking)}, which the config holds, so the article would show "
            "empty boxes. Install one that has, such as Noto, or write them in Latin letters."
        )
    if foreign:
        notify(
            f"the article takes {' '.join(foreign)} from this machine's fonts, so its bytes depend on those."
        )
    return bool(foreign)


def _lacking(letters: list[str], with_system_fonts: bool) -> list[str]:
    if not letters or _can_set(letters, with_system_fonts):
        return []
    return [letter for letter in letters if not _can_set(letter, with_system_fonts)]


def _can_set(letters: Iterable[str], with_system_fonts: bool) -> bool:
    import typst  # an extra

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
