"""A figure without Snakemake, in Python."""
