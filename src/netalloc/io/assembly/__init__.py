"""Turn the tables read from a user's files, and the flags of `netalloc solve`, into a checked network.

Read in this order:

1. `assemble`: `read_network`, which calls the others.
2. `comments`: drops the rows that # turns into comments.
3. `account`: tells the user how each file was read.
4. `misreads`, `node_column`: refuse tables that do not hang together as one network.
5. `amounts`: makes sure that no column of supplies or demands is overlooked.
6. `nodes`: joins the node tables, and adds up each node's capacity.
7. `directions`: one-way links, and pairs of opposite rows.
8. `topology`: reads the nodes and links alone, for a figure, with the same checks.
"""
