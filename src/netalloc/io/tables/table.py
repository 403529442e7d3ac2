"""The table of text cells that every reader returns, which knows the file and the line of each row."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from netalloc.util.text import decode

MAX_BYTES = 100_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
HEADER_WITHIN = 50  # how many rows at the top are searched for the header
VARIES_IN_TIME = " (over time)"  # ends a cell that lists an attribute's values at several times
# Signs that text was decoded with the wrong code page: symbols or rare letters, or a run of accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÖØ-öø-ÿŠšŽžŒœ‘’“”–—°€\xa0]|[^\x00-\x7f]{3}")
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")  # which no text holds on purpose


class InputError(ValueError):
    """A fault in a user's file or flags, with a message that tells the user what to mend."""


def too_many_columns_error(path: Path) -> InputError:
    return InputError(f"{path} is past the limit of {MAX_COLUMNS:,} columns")


@dataclass(frozen=True)
class Hints:
    """What a reader is told besides a file's bytes: the user's flags, and a test for the names of nodes."""

    chosen: Mapping[str, str] = field(default_factory=dict)  # role → heading, from --column
    encoding: str | None = None
    sheets: Sequence[str] = ()
    first_line: str | None = None  # of the links: "header" or "data"
    is_listed: Callable[[str], bool] = frozenset[str]().__contains__  # whether a table of nodes has a name


@dataclass
class Table:
    """The nodes or links of one file or sheet, as columns of text, with a record of how they were read."""

    path: Path
    headings: list[str]
    columns: list[list[str]]
    lines: Sequence[int]  # where each row stands in the file
    roles: dict[str, int] = field(default_factory=dict)  # role → the index of its column
    unit: str = "line"  # what `lines` counts
    delimiter: str = ","
    assumed_code_page: bool = False  # the file is not UTF-8, and was read as Windows-1252
    from_graph: bool = False  # it comes from a graph file, such as GraphML
    directed: list[bool] = field(default_factory=list)  # for each link; empty if the file states no direction
    directed_by: str = ""  # the heading of the column that `directed` was read from, if any
    oriented: bool = True  # whether source and target are still as in the file
    form: str = ""  # the format, sheet and header, in words
    sheet: str = ""
    original_headings: dict[str, str] = field(default_factory=dict)  # role → its heading in the file
    headerless: bool = False  # no header named the columns
    skipped: list[int] = field(default_factory=list)  # the lines of titles and comments
    text_columns: set[int] = field(default_factory=set)  # those in which a workbook has numbers typed as text
    notes: list[str] = field(default_factory=list)  # the reader's warnings to the user
    _names: dict[str, list[str]] = field(default_factory=dict, init=False)  # the cache of `names`

    def column(self, role: str) -> list[str]:
        """Return the cells of the column that has this role."""
        return self.columns[self.roles[role]]

    @property
    def name(self) -> str:
        """The table's name in messages: its path, and its sheet if it has one."""
        return f"{self.path}, sheet {self.sheet!r}" if self.sheet else str(self.path)

    def row_location(self, row: int) -> str:
        """Return where a row stands in its file, in words such as "line 12"."""
        return f"{self.unit} {self.lines[row]}"

    def row_error(self, row: int, cause: str) -> InputError:
        """Return an error whose message gives the file and the line of a row, and then `cause`."""
        return InputError(f"{self.name}, {self.row_location(row)}: {cause}")

    def select_rows(self, rows: list[int]) -> "Table":
        """Return a copy of the table that has only the rows with these indices."""
        return replace(
            self,
            columns=[[cells[k] for k in rows] for cells in self.columns],
            lines=[self.lines[k] for k in rows],
            directed=[self.directed[k] for k in rows] if self.directed else [],
        )

    def append_row(self, cells: Mapping[str, str], line: int) -> None:
        """Add a row whose `cells` are given by role. Its other cells are empty."""
        by_column = {self.roles[role]: cell for role, cell in cells.items()}
        for k, column in enumerate(self.columns):
            column.append(by_column.get(k, ""))
        self.lines = self.lines if isinstance(self.lines, list) else list(self.lines)
        self.lines.append(line)
        self._names.clear()

    def rename_nodes(self, role: str, new: Mapping[str, str]) -> None:
        """Replace node names in the column of this role, by the mapping `new` from old name to new."""
        self.set_names(role, [new.get(name, name) for name in self.names(role)])

    def set_names(self, role: str, names: list[str]) -> None:
        """Overwrite the column of this role with node names that need no more cleaning."""
        self.columns[self.roles[role]] = self._names[role] = names

    def names(self, role: str) -> list[str]:
        """Return the cleaned node names in the column of this role. They stay text, so 007 is not 7."""
        if role not in self._names:
            self._names[role] = self._clean_names(role)
        return self._names[role]

    def _clean_names(self, role: str) -> list[str]:
        """Return the cells of this role's column as node names, and refuse an empty or a garbled one."""
        names = self.column(role)
        if not all(names):
            raise self.row_error(names.index(""), f"the {role} is missing")
        text = "".join(names)
        if not self.from_graph and not text.isprintable() and CONTROL_CHARACTER.search(text):
            row = next(row for row, name in enumerate(names) if CONTROL_CHARACTER.search(name))
            raise self.row_error(row, f"the {role} {names[row]!r} holds a control character; delete that")
        if text.isascii() and "'" not in text:  # the usual case, with nothing to clean
            return names
        cleaned = {}
        for name in dict.fromkeys(names):
            if self.assumed_code_page and _NOT_WESTERN.search(name):
                advice = "save it as UTF-8, or name its code page, as in --encoding cp1250"
                raise self.row_error(
                    names.index(name), f"the file is not UTF-8, and {name!r} looks garbled; {advice}"
                )
            cleaned[name] = clean_name(name)
        return [cleaned[name] for name in names]


def clean_name(name: str) -> str:
    """Return a node's name in normalised Unicode, with plain spaces for no-break spaces.

    The apostrophe that keeps a spreadsheet from running a name as a formula is taken off again.
    """
    return unicodedata.normalize("NFC", re.sub(r"^'(?=[=+\-@])", "", name).replace("\xa0", " "))


def table_from_records(
    path: Path, first: list[str], records: list[dict[str, str]], lines: Sequence[int]
) -> Table:
    """Build a graph file's table from one dict a row, with the columns `first` and then every other key."""
    headings = list(dict.fromkeys([*first, *(key for record in records for key in record)]))
    if len(headings) > MAX_COLUMNS:
        raise too_many_columns_error(path)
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
    """Build a graph file's node table and link table from one dict a node and one a link.

    Rows are counted from 1. The keys that identify a row are " node", " source" and " target". The space
    keeps a key of the format apart from an attribute of the same name, and is taken off here.
    """
    tables = []
    for roles, records in (["node"], nodes), (["source", "target"], links):
        table = table_from_records(path, [f" {role}" for role in roles], records, range(1, len(records) + 1))
        table.headings = [heading.strip() for heading in table.headings]
        table.roles = {role: k for k, role in enumerate(roles)}
        table.form = form
        tables.append(table)
    return tables[0], tables[1]


def notes_on_merged_relations(path: Path, relations: Iterable[str]) -> list[str]:
    """Return a note for the user if a file's links belong to several relations, such as road and rail."""
    names = [name or "one without a name" for name in dict.fromkeys(relations)]
    note = f"{path} holds {len(names)} relations ({', '.join(names[:6])}), which were merged into one network"
    return [note] if len(names) > 1 else []


def decode_file(path: Path, data: bytes, encoding: str | None) -> tuple[str, bool]:
    """Decode a file's bytes, and return the text and whether its code page had to be assumed."""
    try:
        return decode(data, encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None


def read_within_limits(path: Path) -> bytes:
    """Return the bytes of a file, and refuse a file that is unreadable or has too many bytes or lines."""
    try:
        with path.open("rb") as file:
            is_large = path.stat().st_size > MAX_BYTES
            data = b"" if is_large else file.read(MAX_BYTES + 1)  # a pipe does not state its size
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    n_lines = max(data.count(b"\n"), data.count(b"\r"))
    if is_large or len(data) > MAX_BYTES or n_lines > MAX_ROWS + HEADER_WITHIN:
        limit = f"{MAX_BYTES // 10**6} MB and {MAX_ROWS:,} lines"
        raise InputError(
            f"{path} is past the limit of {limit} a file; for more, call netalloc.solve from Python"
        )
    return data
