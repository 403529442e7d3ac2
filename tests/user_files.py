"""Write the files that a user gives to `netalloc solve`, and read back what was solved."""

import re
from pathlib import Path

import openpyxl

from netalloc import open_result


def write(name, content):
    """Write a text file, or a workbook if `content` maps the titles of sheets to CSV texts."""
    if isinstance(content, str):
        Path(name).write_text(content, encoding="utf-8")
        return
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in content.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(
                [float(cell) if re.fullmatch(r"[-\d.]+", cell) else cell for cell in line.split(",")]
            )
    book.save(name)


def capacities():
    data = open_result("out/solution.nc")
    return dict(zip(data.node.values, data.capacity.values, strict=True))
