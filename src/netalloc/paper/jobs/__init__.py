"""The work of each Snakemake rule, one module a rule."""
