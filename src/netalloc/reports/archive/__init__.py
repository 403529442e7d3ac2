"""Pack a project with its source and results into one archive, from which others can rebuild it.

Read the modules in this order:

- `job`: the job that writes the tar.gz.
- `contents`: which files go in, and under which names.
- `summary`: the figures and verdicts to be described; `edits` sorts what was changed.
- `front_pages`, `crate`: that description for people and for machines.
- `packages`: the pyproject.toml and the pinned versions.
- `dry_run`: checks that no input of the rebuild is missing.
- `checksums`: writes and checks SHA256SUMS.
"""
