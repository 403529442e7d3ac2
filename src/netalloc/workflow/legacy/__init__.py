"""Read figure data that earlier releases of netalloc wrote.

- `figure_data` tells which figure an old file holds, and adapts it to today's plots.
- `guessed_kinds` supplies the kinds of its variables, so that two builds can be compared.
"""
