# Snakemake reads this profile by itself, so `snakemake figures/all` needs no flag.
cores: all
rerun-incomplete: true
# The default scheduler solves an integer program before every job.
scheduler: greedy
# netalloc decides what is stale, from the digests that outputs carry. Snakemake needs one trigger; its
# others would solve everything again after an upgrade of the rules or a move of the environment.
rerun-triggers: [mtime]
