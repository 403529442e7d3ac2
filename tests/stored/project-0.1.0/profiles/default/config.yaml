# Snakemake reads this profile by itself, so `snakemake figures/all` needs no flag.
cores: all
rerun-incomplete: true
# The default scheduler solves an integer program before every job.
scheduler: greedy
# Edits to code and inputs are seen through digests in the file names and recipes. Snakemake's own
# triggers would solve everything again after an edit to a rule or a move of the environment.
rerun-triggers: [mtime, params]
