# The same rules at a fraction of the size, for a first look:
#   snakemake figures/all --configfile workflow/presets/quick.yaml
# `make gallery` writes this file from the scenario `quick` in config.yaml.
fig01:
  nodes: 200
  bandwidth: [0.1, 0.3, 0.5, 1, 2]
  samples: 8
  recursion: {population: 300, generations: 20, samples: 3}
fig03:
  nodes: 500
  samples: 40
  recursion: {population: 300, generations: 20, samples: 3}
fig04:
  nodes: 500
  connectivity: [3, 10]
  inset_mean_capacity: [-5, -1, 0.1, 0.5]
  samples: 8
  recursion: {population: 300, generations: 20, samples: 3}
fig05:
  nodes: 500
  connectivity: [3, 10]
  inset_mean_capacity: [-5, -1, 0.1, 0.5]
  samples: 8
  recursion: {population: 300, generations: 20, samples: 3}
fig06:
  nodes: 500
  connectivity: [3, 10]
  mean_capacity: [-5, -1, 0.1, 0.5]
  inset_nodes: [100, 500]
  samples: 8
fig09: {nodes: 1000, points: 3000, samples: 3}
fig10:
  nodes: 3000
  points: 3000
  samples: 2
  recursion: {population: 300, generations: 20, samples: 3}
fig11:
  nodes: 10000
  points: 300
  samples: 2
  recursion: {population: 300, generations: 20, samples: 3}
claims:
  nodes: 500
  connectivity: [15, 30]
  max_sweeps: 1000
  samples: 4
  messages:
    nodes: 100
    connectivity: [4, 8]
  scaling:
    connectivity: [10, 20]
    samples: 4
ext_limits:
  nodes: 500
  connectivity: [15, 30]
  samples: 2
ext_finite_c:
  nodes: 500
  connectivity: [3, 10]
  samples: 8
ext_hubs:
  nodes: 10000
  min_degree: 3
  bandwidth_rule: [mean_degree, link_degrees]
  samples: 2
ext_transition:
  nodes: 500
  connectivity: [10, 30]
  sharp_connectivity: [3, 5]
  samples: 2
ext_convergence:
  nodes: 100
  connectivity: 3
  resistance: [0.1, 1]
  samples: 2
  scheme_samples: 4
ext_placement:
  nodes: 100
  bandwidth: [0.1, 0.4]
  samples: 2
ext_costs:
  nodes: 200
  bandwidth: [0.1, 0.5, 2]
  samples: 4
  recursion: {population: 100, generations: 10, samples: 2}
ext_topologies:
  networks: sndlib/germany50
  bandwidth: [0.1, 0.5, 2]
  samples: 4
