"""The files that builds have left on the disk: which are ours, and which of those are current.

Read the modules in this order:

1. `labels`: the note in each output that says where it was written, and from which settings.
2. `file_checks`: looking for a stamp or a label in a file's bytes; `csv_files` does so for tables.
3. `stored_batches`: which stored runs a figure can be made from.
4. `inventory`: the state of each file. Whatever lists, deletes, packs or shows files asks it.
5. `reasons`: why a file is stale, in words; `removal`: deleting files.

This package and `plan` use each other: `plan` reads stamps through the modules of steps 1 and 2, and those of
steps 3 to 5 ask `plan` what the config wants.
"""
