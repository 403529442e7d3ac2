"""The Python that the rules in workflow/rules/*.smk call. No other package imports Snakemake.

Read first what a rule uses:

1. `backend`: the object `_netalloc`, and what happens before and after a build.
2. `session`: the config and the plans of this call; `config_sources` says where the config comes from.
3. `inputs`, `params` and `targets`: each job's files and settings, and the names that a user can ask for.
4. `staleness`: how Snakemake is made to rerun exactly the stale jobs.

Then, as needed:

- `conveniences`: every use of Snakemake's internals, each with a fallback; `supported` checks its version.
- `console` and `progress`: what a build shows.
- `preconditions`: which settings are refused; `refusals`: how a call stops with a message.
- `user_rules`: which of the user's own files an archive needs.
"""
