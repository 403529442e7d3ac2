# snakemake figures/all --profile profiles/slurm
# Needs the `slurm` extra. Solver jobs go to the cluster; aggregation and drawing stay on this node.
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
# Uncomment and fill in what your cluster asks for.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
