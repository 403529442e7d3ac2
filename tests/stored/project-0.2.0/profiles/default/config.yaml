# Snakemake reads this profile by itself, so `snakemake figures/all` needs no flag.
cores: all
rerun-incomplete: true
# Rules only hand their jobs to worker processes, which needs no second Snakemake.
force-use-threads: true
# The default scheduler solves an integer program before every job.
scheduler: greedy
# netalloc decides what is stale, from the digests that outputs carry. Snakemake needs one trigger; its
# others would solve everything again after an upgrade of the rules or a move of the environment.
rerun-triggers: [mtime]
