"""A table of text cells that knows where in which file each row came from."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from netalloc.util.text import decode

MAX_BYTES, MAX_ROWS, MAX_COLUMNS = 100_000_000, 2_000_000, 1000
HEADER_WITHIN = 50  # rows
CHANGING = " (over time)"  # ends a cell that lists the values which a graph file gives for several times
# Text that another code page has garbled: symbols or rare letters, or a run of accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÖØ-öø-ÿŠšŽžŒœ‘’“”–—°€\xa0]|[^\x00-\x7f]{3}")


class InputError(ValueError):
    """Something in a user's file or arguments that they can mend."""


def too_wide(path: Path) -> InputError:
    return InputError(f"{path} is past the limit of {MAX_COLUMNS:,} columns")


@dataclass(frozen=True)
class Hints:
    """The flags that say how to read a file."""

    chosen: Mapping[str, str] = field(default_factory=dict)  # role → heading, from --column
    encoding: str | None = None
    sheets: Sequence[str] = ()
    first_line: str | None = None  # of the links: "header" or "data"
    is_node: Callable[[str], bool] = str.isdigit  # tells the first row of a bare list of links from a header


@dataclass
class Table:
    path: Path
    headings: list[str]
    columns: list[list[str]]
    lines: Sequence[int]
    roles: dict[str, int] = field(default_factory=dict)  # the columns that netalloc reads
    unit: str = "line"  # what `lines` counts
    delimiter: str = ","
    assumed_code_page: bool = False
    from_graph: bool = False
    directed: list[bool] = field(default_factory=list)  # for each link; empty if the file states no direction
    directed_by: str = ""  # the heading of the column that says so, if it is a column
    oriented: bool = True  # whether source and target are still as in the file
    form: str = ""  # the format, sheet and header, in words
    sheet: str = ""
    renamed: dict[str, str] = field(default_factory=dict)  # role → its heading in the file
    by_place: bool = False  # no header named the columns
    skipped: list[int] = field(default_factory=list)  # titles and comments
    text_columns: set[int] = field(default_factory=set)  # a workbook has typed some of their cells as text
    notes: list[str] = field(default_factory=list)  # of its reader, for the user
    _names: dict[str, list[str]] = field(default_factory=dict, init=False)

    def column(self, role: str) -> list[str]:
        return self.columns[self.roles[role]]

    @property
    def name(self) -> str:
        return f"{self.path}, sheet {self.sheet!r}" if self.sheet else str(self.path)

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.name}, {self.place(row)}: {cause}")

    def only(self, rows: list[int]) -> "Table":
        *columns, lines, directed = (
            [each[k] for k in rows] if each else [] for each in (*self.columns, self.lines, self.directed)
        )
        return replace(self, columns=columns, lines=lines, directed=directed)  # type: ignore[arg-type]

    def append(self, cells: Mapping[str, str], line: int) -> None:
        """A row with these cells, by role."""
        by_column = {self.roles[role]: cell for role, cell in cells.items()}
        for k, column in enumerate(self.columns):
            column.append(by_column.get(k, ""))
        self.lines = self.lines if isinstance(self.lines, list) else list(self.lines)
        self.lines.append(line)
        self._names.clear()

    def rename(self, role: str, new: Mapping[str, str]) -> None:
        self.set_names(role, [new.get(name, name) for name in self.names(role)])

    def set_names(self, role: str, names: list[str]) -> None:
        self.columns[self.roles[role]] = self._names[role] = names

    def names(self, role: str) -> list[str]:
        """Names stay text. An apostrophe that shields one from a spreadsheet is taken off again."""
        if role not in self._names:
            self._names[role] = self._checked_names(role)
        return self._names[role]

    def _checked_names(self, role: str) -> list[str]:
        names = self.column(role)
        if not all(names):
            raise self.error(names.index(""), f"the {role} is missing")
        if (text := "".join(names)).isascii() and "'" not in text:
            return names
        cleaned = {}
        for name in dict.fromkeys(names):
            if self.assumed_code_page and _NOT_WESTERN.search(name):
                advice = "save it as UTF-8, or name its code page, as in --encoding cp1250"
                raise self.error(
                    names.index(name), f"the file is not UTF-8, and {name!r} looks garbled; {advice}"
                )
            cleaned[name] = clean_name(name)
        return [cleaned[name] for name in names]


def clean_name(name: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"^'(?=[=+\-@])", "", name).replace("\xa0", " "))


def from_records(path: Path, first: list[str], records: list[dict[str, str]], lines: Sequence[int]) -> Table:
    """With the columns `first`, and then every other key that a record has."""
    headings = list(dict.fromkeys([*first, *(key for record in records for key in record)]))
    if len(headings) > MAX_COLUMNS:
        raise too_wide(path)
    return Table(
        path,
        headings,
        [[record.get(key, "") for record in records] for key in headings],
        lines,
        from_graph=True,
    )


def graph_tables(
    path: Path, form: str, nodes: list[dict[str, str]], links: list[dict[str, str]]
) -> tuple[Table, Table]:
    """From one record a node and one a link, with their rows counted from 1.

    The keys that identify them are " node", " source" and " target". The space keeps a key of the format
    apart from an attribute of the same name, and is taken off here.
    """
    tables = []
    for roles, records in (["node"], nodes), (["source", "target"], links):
        table = from_records(path, [f" {role}" for role in roles], records, range(1, len(records) + 1))
        table.headings = [heading.strip() for heading in table.headings]
        table.roles = {role: k for k, role in enumerate(roles)}
        table.form = form
        tables.append(table)
    return tables[0], tables[1]


def merged_relations(path: Path, relations: Iterable[str]) -> list[str]:
    """A note, if the links belong to more than one."""
    names = [name or "one without a name" for name in dict.fromkeys(relations)]
    note = f"{path} holds {len(names)} relations ({', '.join(names[:6])}), which were merged into one network"
    return [note] if len(names) > 1 else []


def decoded(path: Path, data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be assumed."""
    try:
        return decode(data, encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (large := path.stat().st_size > MAX_BYTES) else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if large or len(data) > MAX_BYTES or max(data.count(b"\n"), data.count(b"\r")) > MAX_ROWS + HEADER_WITHIN:
        limit = f"{MAX_BYTES // 10**6} MB and {MAX_ROWS:,} lines"
        raise InputError(
            f"{path} is past the limit of {limit} a file; for more, call netalloc.solve from Python"
        )
    return data
