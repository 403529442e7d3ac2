"""Read graph files. Each reader returns a table of nodes and a table of links, with a column an attribute.

The readers do not depend on each other. From the simplest:

1. `node_link`: the JSON of networkx and D3.
2. `xml`, then `graphml` and `gexf`: the shared XML parser, and the two formats that use it.
3. `pajek`: Pajek's .net and .paj files.
4. `library_formats`: GML, Matrix Market and edge lists, through networkx and SciPy.
"""
