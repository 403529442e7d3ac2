"""The work that each of Snakemake's rules does.

A job is the function that is named like its module. `workers/dispatch.py` calls it with one flag for each
parameter, so every argument is a string. The jobs, in the order of a build:

- `graphs` draws a batch of random graphs.
- `solve` measures a run on a batch; `stored_points` finds what need not be measured again, and `watching`
  which files a user's functions read.
- `aggregate` turns a figure's runs into its data, with `gather`.
- `draw` saves a figure's pictures, with `picture` and `captions`.
- `claims` judges the paper's claims.
- `csv` writes all figure data as tables, with `table_index`; `table` writes just one.
- `prune` deletes unused graphs and runs.

`logs` serves all jobs. `gather` and `picture` touch no files, so the Python API uses them too.
"""
