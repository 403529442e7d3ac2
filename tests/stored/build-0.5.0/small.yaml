# Release 0.5.0 built the files beside this one in its own project, from these keys:
#   snakemake figures/fig07 figures/mine results/csv/mine-bandwidth.csv --configfile small.yaml
style: {dpi: 20}
studies:
  mine: {nodes: 20, samples: 2, bandwidth: [0.2, 1], recursion: null, show: [energy, shortage]}
