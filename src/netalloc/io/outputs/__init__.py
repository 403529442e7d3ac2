"""Write the results of `netalloc solve`: two CSV files, a workbook, a netCDF file and a picture.

Read in this order:

1. `result_files`: which files are written, and which columns they hold.
2. `cells`: the columns as text, and the CSV writer.
3. `spreadsheet`: the xlsx writer.
4. `picture`: draws the solved network.
5. `layout`, `spacing`: where the picture puts its nodes, and its labels.
"""
