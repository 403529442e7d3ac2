"""The figures, one to a folder, and the modules that they share. docs/extending.md shows how to add one.

Read a folder such as `fig03` first, and then what it uses:

- `sections`: settings that several figures have in common
- `averages`: means over samples, their errors, and axes for theory lines
- `clouds`: the data of scatter plots of single nodes
- `ranges`: the parameters for which each formula is meant to hold
- `criteria`: the statistical tests behind the verdicts
- `style`: panels, colours, points and lines
- `keys`: the legend
- `page`: matplotlib's settings, and the text above and below the panels
- `untangle`: a layout that keeps labels from overlapping

The folder `study` makes the figures that a user describes in the config alone.
"""
