# Snakemake reads this profile by itself, and lays it over any other. So it sets no `cores`; without a number
# from you, netalloc's rules take all.
rerun-incomplete: true
# The default scheduler solves an integer program before every job.
scheduler: greedy
