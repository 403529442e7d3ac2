"""Helpers that know no physics.

Read these first, in this order, since they decide which code runs and which results are stale:

- `sources` reads each source file once.
- `digests` hashes a module's code together with all that it imports; `code_text` says which text counts.
- `lazy` imports a package's public names on first use.
- `moved` keeps the old paths of moved modules importable.

The others stand alone:

- `arrays`: array types, and checks on the caller's numbers.
- `atomic`: writing a file whole or not at all.
- `checksums`: SHA-256 of bytes and files.
- `environment`: environment variables and the terminal.
- `formulas`: text that a spreadsheet must not run.
- `outside`: where an archive keeps the user's files from outside the project.
- `palette`: the colours of the link states.
- `text`: decoding files, and wording messages.
- `workflow_files`: where the workflow and the reference results are installed.
"""
