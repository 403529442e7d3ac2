"""Work out which files a config asks for. This names no figure, and loads no heavy library.

Read the modules in this order:

1. `batches`: the paths of stored runs and graphs.
2. `budget`: how many samples go into a batch, and the memory and time that a job requests.
3. `plan`: the figures, runs and batches of one config; `plans` adds one plan for each scenario.
4. `stamps`: the digest that each output must carry to be current.
5. `order`: which jobs of a build go first.

`project_config` reads a project's config without Snakemake, and `commit` finds its git commit.
"""
