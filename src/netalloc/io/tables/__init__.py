"""Read delimited text and Excel workbooks into tables of text cells, and find out what each column means.

Read in this order:

1. `table`: the `Table` that every reader returns, `InputError`, and the limits on a file's size.
2. `columns`: gives each column its role, by its heading or by --column.
3. `decimals`: turns cells into numbers, with a decimal point or a decimal comma.
4. `header`, `delimited`: find the header and delimiter of a text file, and read its rows.
5. `bare_lists`, `separators`: find the start and the delimiter of a list of links that has no header.
6. `tntp`: rewrites TNTP road networks as delimited text.
7. `sheets`, `workbook`: choose the sheets of a workbook, and read their rows.
"""
