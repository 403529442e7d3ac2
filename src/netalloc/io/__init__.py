"""The command `netalloc solve`: read a network from a user's files, solve it, and write the results.

Every input file first becomes a `Table` of text cells. A column's *role* is what it means to netalloc, such
as source, capacity or bandwidth. A file that could mean two different networks is refused, with the flags
that would settle the doubt; lesser doubts become *notes*, which are printed with the result.

Read in this order:

1. `command`: the steps of the command, and its summary.
2. `tables/`: the `Table`, the roles, and the readers of delimited text and workbooks.
3. `graph_formats/`: the readers of GraphML, GEXF, Pajek and other graph files.
4. `files`: detects a file's format and calls its reader.
5. `assembly/`: turns tables and flags into a checked network.
6. `outputs/`: writes the result tables, the netCDF file and the picture.
7. `file_graph`: lets a figure use a user's file as its ensemble.
"""
