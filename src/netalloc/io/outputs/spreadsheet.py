"""Write an Excel workbook as raw XML, since the libraries take ten times as long."""

import re
import zipfile
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import IO

from netalloc.io.outputs.cells import Column, interleave
from netalloc.io.tables.decimals import is_plain_number

MAX_CELL = 32_767  # characters; this is Excel's limit
_ROWS_PER_WRITE = 10_000
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# What a workbook must write as _xHHHH_: control characters, and an underscore that would start such a code.
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def _text_cell_xml(text: str) -> str:
    """Return the XML of a workbook cell that holds this text, escaped and cut to Excel's limit."""
    safe = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:MAX_CELL]))
    return f'<c t="inlineStr"><is><t>{safe}</t></is></c>'


def _cell_xml(cell: str, kind: str) -> str:
    """Return the XML of one workbook cell, as a number, as text or empty. Infinity is written as text."""
    is_numeric = (kind == "number" and cell != "inf") or (kind == "as given" and is_plain_number(cell))
    if is_numeric:
        return f"<c><v>{cell}</v></c>"
    return _text_cell_xml(cell) if cell else "<c/>"


def _column_xml(cells: Sequence[str], kind: str) -> tuple[Sequence[str], str, str]:
    """Return a column's cells ready for a sheet, and the XML tags, if any, still to go before and after each.

    Where all cells take the same tags, leaving those to the caller is faster than wrapping cell by cell.
    """
    text = " ".join(cells)
    if kind == "number" and "inf" not in text:
        return cells, "<c><v>", "</v></c>"
    if kind == "text" and re.fullmatch(r"[A-Za-z0-9 .-]*", text) and max(map(len, cells)) <= MAX_CELL:
        return cells, '<c t="inlineStr"><is><t>', "</t></is></c>"
    return [_cell_xml(cell, kind) for cell in cells], "", ""


def write_workbook(path: Path, sheets: Mapping[str, list[Column]]) -> None:
    """Write an xlsx file with one sheet for each title in `sheets`. Unlike CSV, it can mark 007 as text."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in _index_files(list(sheets)).items():
            book.writestr(name, _DECLARATION + content)
        for k, columns in enumerate(sheets.values(), 1):
            with book.open(f"xl/worksheets/sheet{k}.xml", "w") as sheet:
                _write_sheet(sheet, columns)


def _index_files(titles: list[str]) -> dict[str, str]:
    """Return the XML files that tell a spreadsheet which sheets an xlsx archive holds, by their paths."""
    numbered = list(enumerate(titles, 1))
    types = "".join(
        f'<Override PartName="/xl/worksheets/sheet{k}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        for k, _ in numbered
    )
    listed = "".join(f'<sheet name="{title}" sheetId="{k}" r:id="s{k}"/>' for k, title in numbered)
    links = "".join(
        f'<Relationship Id="s{k}" Type="{_RELATIONSHIPS}/worksheet" Target="worksheets/sheet{k}.xml"/>'
        for k, _ in numbered
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>{types}</Types>',
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f'<Relationship Id="w" Type="{_RELATIONSHIPS}/officeDocument" Target="xl/workbook.xml"/>'
        "</Relationships>",
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONSHIPS}">'
        f"<sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f"{links}</Relationships>",
    }


def _write_sheet(sheet: IO[bytes], columns: list[Column]) -> None:
    """Write the XML of one worksheet: a row of headings, and then the columns' cells."""
    n_rows = len(columns[0].cells)
    header = "".join(_text_cell_xml(column.heading) for column in columns)
    size = f'<dimension ref="A1:{_column_letters(len(columns))}{n_rows + 1}"/>'
    sheet.write(f'{_DECLARATION}<worksheet xmlns="{_MAIN}">{size}<sheetData><row>{header}</row>'.encode())
    for start in range(0, n_rows, _ROWS_PER_WRITE):
        rows = slice(start, start + _ROWS_PER_WRITE)
        prepared = [_column_xml(column.cells[rows], column.kind) for column in columns]
        cells, before, after = zip(*prepared, strict=True)
        glue = [a + b for a, b in zip(["<row>", *after], [*before, "</row>"], strict=True)]
        sheet.write(interleave(cells, glue).encode())
    sheet.write(b"</sheetData></worksheet>")


def _column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column: A for 1, Z for 26, AA for 27."""
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters
