"""The commands `netalloc status`, which says what is up to date, and `netalloc clean`.

Read the modules in this order:

- `commands`: the two commands, as `cli` calls them.
- `inquiry`: how they ask the project's Snakefile, which runs in another process.
- `report`: the answer that is composed in that process. `rows` finds the rows of its table.
- `effort`: the guess of time in that answer.
"""
