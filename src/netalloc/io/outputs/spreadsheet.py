"""Write an Excel workbook. The libraries take ten times as long."""

import re
import zipfile
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from netalloc.io.outputs.cells import Column, interleaved
from netalloc.io.tables.decimals import is_number

MAX_CELL = 32_767  # characters
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def _text_cell(text: str) -> str:
    safe = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:MAX_CELL]))
    return f'<c t="inlineStr"><is><t>{safe}</t></is></c>'


def _cells(cells: Sequence[str], kind: str) -> tuple[Sequence[str], str, str]:
    """And the tags that are still to go before and after each."""
    text = " ".join(cells)
    if kind == "number" and "inf" not in text:
        return cells, "<c><v>", "</v></c>"
    if kind == "text" and re.fullmatch(r"[A-Za-z0-9 .-]*", text) and max(map(len, cells)) <= MAX_CELL:
        return cells, '<c t="inlineStr"><is><t>', "</t></is></c>"
    return (
        [
            f"<c><v>{cell}</v></c>"
            if (cell != "inf" if kind == "number" else kind != "text" and is_number(cell))
            else _text_cell(cell)
            if cell
            else "<c/>"
            for cell in cells
        ],
        "",
        "",
    )


def write_workbook(path: Path, sheets: Mapping[str, list[Column]]) -> None:
    """CSV cannot tell a spreadsheet that 007 is text; a workbook can."""
    numbered = list(enumerate(sheets, 1))
    types = "".join(
        f'<Override PartName="/xl/worksheets/sheet{k}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        for k, _ in numbered
    )
    listed = "".join(f'<sheet name="{title}" sheetId="{k}" r:id="s{k}"/>' for k, title in numbered)
    links = "".join(
        f'<Relationship Id="s{k}" Type="{_LINKS}/worksheet" Target="worksheets/sheet{k}.xml"/>'
        for k, _ in numbered
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>{types}</Types>',
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f'<Relationship Id="w" Type="{_LINKS}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
        f"<sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f"{links}</Relationships>",
    }
    declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in parts.items():
            book.writestr(name, declaration + content)
        for k, title in numbered:
            columns = sheets[title]
            with book.open(f"xl/worksheets/sheet{k}.xml", "w") as sheet:
                header = "".join(_text_cell(column.heading) for column in columns)
                size = f'<dimension ref="A1:{_letters(len(columns))}{len(columns[0].cells) + 1}"/>'
                sheet.write(
                    f'{declaration}<worksheet xmlns="{_MAIN}">{size}<sheetData><row>{header}</row>'.encode()
                )
                for start in range(0, len(columns[0].cells), 10_000):
                    cells, before, after = zip(
                        *(_cells(c.cells[start : start + 10_000], c.kind) for c in columns), strict=True
                    )
                    glue = [a + b for a, b in zip(["<row>", *after], [*before, "</row>"], strict=True)]
                    sheet.write(interleaved(cells, glue).encode())
                sheet.write(b"</sheetData></worksheet>")


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""
