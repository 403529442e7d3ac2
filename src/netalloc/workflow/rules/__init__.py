"""What the Snakefile's rules ask. No other package imports Snakemake."""
