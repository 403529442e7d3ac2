"""Turn the tables read from a user's files, and the flags of `netalloc solve`, into a checked network.

Read in this order:

1. `assemble`: `read_network`, which calls the next five.
2. `comments`: drops the rows that # turns into comments.
3. `account`: tells the user how each file was read.
4. `amounts`: makes sure that no column of supplies or demands is overlooked.
5. `nodes`: joins the node tables, and adds up each node's capacity.
6. `directions`: one-way links, and pairs of opposite rows.
7. `topology`: reads the links alone, for a figure.
"""
