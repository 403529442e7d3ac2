"""The files that builds have left on the disk: which are ours, and which of those are current.

Read the modules in this order:

1. `records`: what each job notes of the file that it wrote, and of those that it read.
2. `conditions`: whether a file is as its record says, or was edited or damaged.
3. `stored_batches`: which stored runs a figure can be made from.
4. `inventory`: the state of each file under today's config. Whatever lists, deletes, packs or shows files
   asks it.
5. `reasons`: why a file is stale, in words.
6. `removal`: deleting files, and keeping copies of doubtful ones; `running`: whether a build is under way.

Files that have no record, as those of releases up to 0.5.0, are recognised by `unrecorded` from their
`labels`.
"""
